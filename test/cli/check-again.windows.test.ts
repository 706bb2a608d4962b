// The command that --verify prints for cmd is run in cmd, and must call the file good.
import { expect } from 'vitest';
import { COMMAND } from '../support/product';
import { test } from '../support/scratch';

test.for(['plain words', 'say "hi there" \\"', 'a b\\', '$HOME `id`', 'a&b|c<d>e^f;g,h', ''])(
  'with the text %j',
  async (text, { dir }) => {
    const { stderr } = await dir.cli(['a $b.txt', '99', `--line=${text}`, '--verify']);
    expect(stderr).toMatch(/again in PowerShell.*:\n.*\nor in cmd:\n/);
    const line = stderr
      .trim()
      .split('\n')
      .at(-1)
      .replace('fastfill', `"${process.execPath}" "${COMMAND}"`);
    const checked = await dir.run(line, [], { shell: true });
    expect(checked.status, `${line}\n${checked.stderr}`).toBe(0);
  },
);

test('one command serves both shells where it can', async ({ dir }) => {
  const { stderr } = await dir.cli(['a b.txt', '99', '--line', "it's", '--verify']);
  expect(stderr).toContain(`again:\n  fastfill "a b.txt" 99 --line "it's" --check --all\n`);
});

test('a text that cmd would change is offered for PowerShell alone', async ({ dir }) => {
  const { stderr } = await dir.cli(['f', '99', '--line', '%PATH%', '--verify']);
  expect(stderr).toMatch(/in PowerShell:\n {2}fastfill f 99 --line '%PATH%' --check --all\n$/);
});
