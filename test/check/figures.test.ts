// The figures that --verify and --check --all give in JSON.
import { rmSync, truncateSync } from 'node:fs';
import { expect } from 'vitest';
import { checkJobs, fillJobs } from '../support/product';
import { onBothEngines } from '../support/scratch';

const JOB = { size: 1000, count: 3, random: true, seed: 7 };

/** Matches a time above 0 that has passed within the test. */
function secondsSince(started) {
  const most = (performance.now() - started) / 1000;
  return expect.toSatisfy((seconds) => seconds > 0 && seconds <= most);
}

onBothEngines((test, engine) => {
  test('--verify gives its figures on the last line, with those of kept files', async ({ dir }) => {
    for (const more of ['', ' --resume']) {
      const started = performance.now();
      const { stdout, stderr } = await dir.command(
        `f{n} 1000 --count 3 --random --seed 7 --verify --json${more}`,
      );
      const lines = stdout.trim().split('\n');
      expect(lines.map((line) => JSON.parse(line).verified)).toEqual([
        undefined,
        undefined,
        { bytes: 3000, seconds: secondsSince(started) },
      ]);
      expect(stderr).toMatch(/Read back in .*[1-9].*B\/s\): ok/);
      rmSync(dir.path('f2'));
    }
  });

  test('only a full report has figures, and they leave out what is not there', async ({ dir }) => {
    expect((await dir.fillMany('f{n}', JOB)).at(-1)).not.toHaveProperty('verified');
    expect(await dir.check('f{n}', JOB)).toStrictEqual({ ok: true });
    rmSync(dir.path('f1'));
    truncateSync(dir.path('f2'), 10);
    truncateSync(dir.path('f3'), 5000);
    const started = performance.now();
    const report = await dir.check('f{n}', { ...JOB, all: true });
    expect(report).toMatchObject({ checkedBytes: 1010, seconds: secondsSince(started) });
  });

  test('each job of a job file is verified, and their checks add up', async ({ dir }) => {
    const jobs = [
      { path: 'f{n}', ...JOB },
      { path: 'g', size: 50, line: 'a' },
    ];
    const file = dir.write('j.json', JSON.stringify({ fastfill: 1, jobs }));
    const results = await fillJobs(file, { engine, verify: true });
    expect(results.map(({ verified }) => verified?.bytes)).toEqual([
      undefined,
      undefined,
      3000,
      50,
    ]);
    const started = performance.now();
    const report = await checkJobs(file, { engine, all: true });
    expect(report).toMatchObject({ checkedBytes: 3050, seconds: secondsSince(started) });
  });
});
