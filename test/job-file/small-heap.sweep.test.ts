import { expect } from 'vitest';
import { test } from '../support/scratch';

test.for([
  ['nested brackets', '[', '', /nested more than 5/],
  ['empty objects', '{},', '{"comment":[#0]}', /limit of 100,000 objects/],
  ['numbers', '0,', '{"comment":[#0]}', /limit of 4,200,000 values/],
  ['short texts', '"ab",', '{"comment":[#0]}', /not a job file/],
])('16 MB of %s are refused in a heap of 128 MB', async ([, unit, frame, message], { dir }) => {
  dir.write('j.json', (frame || '#').replace('#', unit.repeat(16e6 / unit.length)));
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  expect(await dir.cli('--load j.json', { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
