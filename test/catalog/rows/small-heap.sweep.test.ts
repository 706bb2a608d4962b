import { expect } from 'vitest';
import { COMMAND } from '../../support/product';
import { test } from '../../support/scratch';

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
