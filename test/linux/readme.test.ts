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
const withoutFigures = (text) => text.replace(/[\d,.]+ (bytes|rows|m?s|[kMG]?B\/s)/g, 'N');

onBothEngines((test) => {
  test('the commands print what the README shows', async ({ dir }) => {
    for (const example of block('console').split(/^\$ /m).slice(1)) {
      const [command, ...shown] = example.split('\n');
      const { status, stdout, stderr } = await dir.shell(command);
      expect([command, status]).toEqual([command, shown[0].includes('damaged') ? 1 : 0]);
      expect(withoutFigures(stdout + stderr)).toBe(withoutFigures(shown.join('\n')));
    }
  });

  test('the commands that replace other tools work', async ({ dir }) => {
    const commands = [...README.matchAll(/\| `(fastfill f .*?)`/g)].map(([, command]) => command);
    expect(commands.length).toBeGreaterThan(5);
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
      stdout: '1000000 { ok: true }\n',
    });
  });
});
