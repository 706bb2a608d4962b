// The jobs of one file know of each other, in the command and in the library.
import fs from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { checkJobs, fill, fillJobs, loadJobs, rejection } from '../support/product';
import { forAll } from '../support/property';
import { lane } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

const write = (dir, jobs, name = 'j.json') =>
  dir.write(name, JSON.stringify({ fastfill: 1, jobs }));

onBothEngines((test, engine) => {
  test("no job's file is another's surplus, but a stranger's is", async ({ dir }) => {
    const file = write(
      dir,
      [
        { path: 'f{n}', size: 9, count: 3, random: true },
        { path: 'f9', size: 9 },
        { path: 'f1{n}', size: 9, split: 3, text: 'a' },
        { path: 'p{n}', size: 4, split: 2 },
        { path: 'p3', size: 1 },
        { path: '{n}.json', size: 1, count: 2, reserve: true },
      ],
      '7.json',
    );
    const results = await fillJobs(file, { engine, verify: true, strict: true });
    expect(results).toHaveLength(12);
    expect(dir.read('f2')).toBeBytes(lane('f{n}/2', 0, 9));
    expect(await checkJobs(file, { engine })).toEqual({ ok: true });
    expect(await checkJobs(file, { engine, all: true })).toMatchObject({
      ok: true,
      rightFiles: 12,
    });
    expect(await dir.command('--load 7.json --check --all')).toMatchObject({ status: 0 });
    const stranger = dir.write('f8', '');
    expect(await checkJobs(file, { engine, all: true })).toMatchObject({
      ok: false,
      surplus: [stranger],
    });
  });

  test('fillJobs and checkJobs take a root, and the options that shape no byte', async ({
    dir,
  }) => {
    const file = write(dir, [
      { path: 'a', size: 9, text: 'x' },
      { path: '/b{n}', size: 9, count: 2, text: 'y' },
    ]);
    const options = { engine, root: dir.path('copy'), spaceCheck: false };
    expect((await rejection(fillJobs(file, { engine }))).message).toMatch(/absolute.\nPass root/);
    await fillJobs(file, options);
    fs.rmSync(dir.path('copy/a'));
    dir.write('copy/b2', 'yyyyxyyyy');
    expect(await checkJobs(file, { ...options, all: true })).toMatchObject({
      ok: false,
      missingFiles: 1,
      damagedFiles: 1,
      rightFiles: 1,
    });
    const results = await fillJobs(file, { ...options, repair: true });
    expect(results.map(({ kept, replaced }) => [kept, replaced])).toEqual([
      [undefined, undefined],
      [true, undefined],
      [undefined, true],
    ]);
    expect([dir.list(), await checkJobs(file, options)]).toEqual([
      ['copy', 'j.json'],
      { ok: true },
    ]);
  });

  test.for([
    ['as it is', (job) => job],
    ['after structuredClone', structuredClone],
    ['after JSON', (job) => JSON.parse(JSON.stringify(job))],
    ['after path.resolve', ({ path, options }) => ({ path: resolve(path), options })],
  ])('a loaded job stays inside its root %s', async ([, copy], { dir }) => {
    for (const name of ['root', 'outside']) fs.mkdirSync(dir.path(name));
    // Windows lets few users make a link, and Wine none.
    const hasLink = process.platform !== 'win32';
    if (hasLink) fs.symlinkSync(dir.path('outside'), dir.path('root/link'));
    const paths = ['good', 'link/a', dir.path('outside/b').replaceAll('\\', '/')];
    write(
      dir,
      paths.map((path) => ({ path, size: 1 })),
      'root/j.json',
    );
    const jobs = (await loadJobs(`${dir.folder}/outside/../root/./j.json`)).map((job) => copy(job));
    const outcomes = await Promise.allSettled(
      jobs.map(({ path, options }) => fill(path, { ...options, engine })),
    );
    const refusal = 'ERR_INVALID_JOB_FILE';
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual([
      undefined,
      hasLink ? refusal : undefined,
      refusal,
    ]);
    expect([dir.list('outside'), dir.length('root/good')]).toEqual([[], 1]);
  });
});

test.for(['../a', 'in/../../a', '../root2/a', '-'])(
  'the root refuses %s',
  async (name, { dir }) => {
    const root = dir.path('root');
    const path = name === '-' ? name : `${root}/${name}`;
    const { message } = await rejection(fill(path, { size: 1, root, parents: name !== '-' }));
    expect([message, dir.list()]).toEqual([expect.stringContaining('lies outside'), []]);
  },
);

test('loadJobs refuses a job that would replace the job file', async ({ dir }) => {
  const { message } = await rejection(loadJobs(write(dir, [{ path: './j.json', size: 1 }])));
  expect(message).toMatch(/job 1 .*it is the job file/);
});

test.for([
  [fillJobs, { seed: 1 }, /^seed cannot go with a job file/],
  [fillJobs, { save: 'x' }, /^save and a job file/],
  [fillJobs, { all: true }, /^all goes with check/],
  [fillJobs, { forse: true }, /Did you mean force/],
  [fillJobs, { signal: 1 }, /an AbortSignal/],
  [fillJobs, { signal: AbortSignal.abort() }, /cancelled/],
  [checkJobs, { repair: true }, /^repair goes with writing/],
  [checkJobs, null, /an object/],
])('bad options %# for a job file are refused', async ([call, options, message], { dir }) => {
  const file = write(dir, [{ path: 'a', size: 1 }]);
  expect([(await rejection(call(file, options))).message, dir.list()]).toEqual([
    expect.stringMatching(message),
    ['j.json'],
  ]);
});

test('whatever their patterns, jobs that are accepted together pass their check', async ({
  dir,
}) => {
  let runs = 0;
  const text = fc.constantFrom('', 'f', '1', '2', 'f1', '-');
  const job = fc.tuple(
    text,
    text,
    fc.constantFrom('', '{n}', '{n}/{n}'),
    fc.integer({ min: 1, max: 12 }),
  );
  await forAll(200, fc.array(job, { minLength: 2, maxLength: 4 }), async (drawn) => {
    const jobs = drawn.map(([before, after, mark, count]) => ({
      path: `a${before}${mark}${after}`,
      size: 0,
      ...(mark && { count }),
    }));
    const root = dir.path(`${runs++}`);
    const file = write(dir, jobs);
    const made = await fillJobs(file, { root }).catch((error) => error);
    if (made instanceof Error)
      expect([made.code, fs.existsSync(root)]).toEqual(['ERR_INVALID_JOB_FILE', false]);
    else
      expect(await checkJobs(file, { root, all: true })).toMatchObject({
        ok: true,
        rightFiles: made.length,
      });
  });
});
