// Under a server's limits, a job makes do or is refused, quickly and without litter.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { COMMAND, ROOT } from '../support/product';
import { test } from '../support/scratch';

test('under ulimit -f, the launcher leaves nothing in the install folder', async ({ dir }) => {
  const filter = (name) => !name.endsWith('.cache');
  for (const name of ['package.json', 'bin', 'dist'])
    cpSync(join(ROOT, name), dir.path(name), { recursive: true, filter });
  const before = dir.list('dist');
  const { status } = await dir.shell('ulimit -f 10; "$NODE" bin/fastfill.js file 1KB --zeros');
  expect([status, dir.list('dist')]).toEqual([0, before]);
});

test.for([
  ['fields', '{{bool}}', '', /limit of 1,000 fields/],
  ['literals', '{{"x"}}x', '', /limit of 1 MiB/],
  ['arguments', '1,', '{{int(#1)}}', /do not suit int/],
  ['text before a mistake', 'x', '#{{nope', /limit of 1 MiB/],
])('8 MB of %s are refused in a small heap', async ([, unit, frame, message], { dir }) => {
  dir.write('template', (frame || '#').replace('#', unit.repeat(8e6 / unit.length)));
  const job = [COMMAND, 'file', '1MB', '--template-file', 'template'];
  const { status, stderr } = await dir.run(process.execPath, ['--max-old-space-size=128', ...job]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
