// Planning a job is plain to see, answers quickly, and lets the event loop run.
import { expect } from 'vitest';
import { readFileOptions } from '../../src/options/read';
import { makePlan } from '../../src/plan/plan';
import { rejection } from '../support/product';
import { CONTENTS } from '../support/reference';
import { test } from '../support/scratch';

const ALL = [...CONTENTS.map(([, options]) => options), { type: 'csv' }, { type: 'png' }];

test.for(ALL)('the plan of %j is plain data', async (content) => {
  const options = readFileOptions({ ...content, size: '1KB..1MB', count: 9, onProgress() {} });
  const plan = await makePlan('f{n}', options, 'write');
  expect(structuredClone(plan).size).toEqual({ kind: 'range', unit: 'bytes', min: 1e3, max: 1e6 });
});

// Ten million of these would take minutes to plan.
const HUGE_SET = { type: 'csv', count: 10_000_000, seed: 1 };

test.for(['500MB', '100MB..500MB', '1Mrows', '1Mrows..2Mrows'])(
  'a set of %s is refused for space before its files are planned',
  async (size, { dir }) => {
    const error = await rejection(dir.fillMany('f{n}', { ...HUGE_SET, size }));
    expect(error.code).toBe('ENOSPC');
  },
);

test('a taken name or a missing folder is refused before the files are planned', async ({
  dir,
}) => {
  dir.write('f00000002', 'old');
  const job = { ...HUGE_SET, size: '9rows', noSpaceCheck: true };
  expect((await rejection(dir.fillMany('f{n}', job))).code).toBe('EEXIST');
  expect((await rejection(dir.fillMany('none/f{n}', job))).code).toBe('ENOENT');
});

test.for([
  { ...HUGE_SET, size: '9rows' },
  { ...HUGE_SET, size: 999 },
  { template: '{{text(1,1000000)}}', size: '20MB', count: 1_000_000 },
])('long planning of %j reports progress, and can be aborted', async (job, { dir }) => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ bytes }) => seen.push(bytes) === 2 && controller.abort();
  const options = { ...job, noSpaceCheck: true, onProgress, signal: controller.signal };
  const error = await rejection(dir.fillMany('f{n}', options));
  expect([error.name, seen, dir.list()]).toEqual(['AbortError', [0, 0], []]);
});
