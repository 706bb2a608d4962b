// Runs the README's examples, with megabytes for their gigabytes.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { onBothEngines } from '../support/scratch';

const README = readFileSync(join(ROOT, 'README.md'), 'utf8')
  .replace(/(\d)G(i?B)/g, '$1M$2')
  .replace('..1MB', '..9KB');
const block = (language) => README.split(`\`\`\`${language}\n`)[1].split('```')[0];

onBothEngines((test) => {
  test('the examples make what the README says, without a warning', async ({ dir }) => {
    for (const command of README.match(/^ {4}fastfill .*/gm)) {
      expect(await dir.shell(`${command} --strict`), command).toMatchObject({ status: 0 });
    }
    expect(['story.txt', 'photo.png', 'app.log'].map(dir.length)).toEqual([1e4, 5_000_001, 1e6]);
    expect(`${dir.read('story.txt')}`).toMatch(/^(The [A-Za-z ]+\.\n)+$/);
    expect(`${dir.read('people.csv')}`).toMatch(/^id,who,age\n1,\w+ \w+,\d\d\n/);
    expect(dir.list().filter((name) => name.startsWith('file-'))).toHaveLength(1000);
  });

  test('the commands that replace other tools work', async ({ dir }) => {
    const commands = [...README.matchAll(/\| `(fastfill f .*?)`/g)].map(([, command]) => command);
    expect(commands.length).toBeGreaterThan(4);
    for (const command of commands) {
      expect(await dir.shell(`${command} && rm f`)).toMatchObject({ status: 0 });
    }
  });

  test('the program runs', async ({ dir }) => {
    mkdirSync(dir.path('node_modules'));
    symlinkSync(ROOT, dir.path('node_modules/fastfill'));
    dir.write('example.mjs', block('js'));
    expect(await dir.run(process.execPath, ['example.mjs'])).toMatchObject({
      status: 0,
      stdout: '1000000\n',
    });
  });
});
