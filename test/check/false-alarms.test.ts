// Healthy files must not be blamed for a wrong command, or for their neighbours.
import { mkdirSync, rmSync, truncateSync } from 'node:fs';
import { expect } from 'vitest';
import { onBothEngines } from '../support/scratch';

const HINT = 'Did you give the same seed and options as when it was written?';
const TREE = 't/{dir}/f{n} 5KB..90KB --count 30 --fanout 8';

onBothEngines((test) => {
  test.for([
    `${TREE} --random`,
    `${TREE} --line hello`,
    `${TREE} --type png`,
    'f{n} 9KB --count 9 --type csv',
    'f{n} 300KB --split 1KB..50KB --random',
    'f 300KB --random --compressible 50',
    'f 300KB --random --compressible 100 --dedupe 30',
    'f 3KB --random --compressible 80',
  ])('%s with another seed gets a hint, and totals that add up', async (job, { dir }) => {
    expect((await dir.command(`${job} --seed 7`)).status).toBe(0);
    const { stdout, stderr } = await dir.command(`${job} --seed 8 --check --all --json`);
    expect(stderr).toContain(HINT);
    const [wrong, total] = /([\d,]+) of ([\d,]+) bytes/
      .exec(stderr)
      .slice(1)
      .map((count) => Number(count.replaceAll(',', '')));
    expect(Math.max(wrong, JSON.parse(stdout).damagedBytes)).toBeLessThanOrEqual(total);
  });

  test('a plain check gives the hint only if the fault is at the very start', async ({ dir }) => {
    for (const job of [`${TREE} --line hello`, 'f 9KB --random']) {
      await dir.command(`${job} --seed 7`);
      expect((await dir.command(`${job} --seed 8 --check`)).stderr).toContain(HINT);
    }
    truncateSync(dir.path('f'), 8000);
    expect((await dir.command('f 9KB --random --seed 7 --check')).stderr).not.toContain(HINT);
  });

  test('real damage gets no such hint, and the report counts the right files', async ({ dir }) => {
    const job = 'f{n} 40KB --count 5 --random --compressible 50 --seed 7';
    await dir.command(job);
    expect((await dir.command(`${job} --check --all`)).stderr).toMatch(
      /ok, 5 files, 200,000 bytes/,
    );
    dir.write('f1', dir.read('f1').fill('x', 0, 20_000));
    dir.write('f2', Buffer.concat([dir.read('f2'), Buffer.from('more')]));
    rmSync(dir.path('f3'));
    const { stdout, stderr } = await dir.command(`${job} --check --all --json`);
    expect(stderr.split('\n')[0]).toBe(
      'f{n}: 2 damaged ranges in 2 files, 20,000 of 200,000 bytes, and 4 extra bytes; 1 missing file; 2 of 5 files right',
    );
    expect(stderr).not.toContain(HINT);
    expect(JSON.parse(stdout)).toMatchObject({ rightFiles: 2, damagedBytes: 20_004 });
  });

  // A large folder is listed, and a small one is asked for each name.
  test.for([9, 90])('one folder among %i files does not end the check', async (count, { dir }) => {
    const job = { size: 1000, count, text: 'a' };
    const paths = (await dir.fillMany('f{n}', job)).map(({ path }) => path);
    for (const path of [paths[0], paths[4]]) {
      rmSync(path);
      mkdirSync(path);
    }
    truncateSync(paths[7], 1);
    expect(await dir.check('f{n}', { ...job, all: true })).toMatchObject({
      ok: false,
      path: paths[0],
      damage: [
        { path: paths[0], offset: 0, length: 1000, kind: 'unreadable' },
        { path: paths[4], offset: 0, length: 1000, kind: 'unreadable' },
        { path: paths[7], kind: 'truncated' },
      ],
      rightFiles: count - 3,
    });
    const { stderr } = await dir.command(`f{n} 1000 --count ${count} --text a --check --all`);
    expect(stderr).toContain('unreadable: it is a folder');
  });

  test("a file in the place of a tree's folder makes that folder's files missing", async ({
    dir,
  }) => {
    const job = { size: 9, count: 9, fanout: 3, text: 'a' };
    await dir.fillMany('t/{dir}/f{n}', job);
    rmSync(dir.path('t/2'), { recursive: true });
    dir.write('t/2', '');
    const result = await dir.check('t/{dir}/f{n}', { ...job, all: true });
    expect(result).toMatchObject({ missingFiles: 3, rightFiles: 6 });
  });

  test.for(['3KB --split 1KB', '1KB --count 3'])(
    'an older file beside %s gets one warning first, and --verify passes',
    async (job, { dir }) => {
      dir.write('g9', 'older');
      const strict = await dir.command(`g{n} ${job} --random --verify --strict`);
      expect([strict.status, dir.list()]).toEqual([2, ['g9']]);
      const { status, stderr } = await dir.command(`g{n} ${job} --random --verify`);
      expect([status, `${dir.read('g9')}`]).toEqual([0, 'older']);
      expect(stderr).toMatch(/^fastfill: warning: 'g9' has a name like/);
      expect(stderr.split("'g9'")).toHaveLength(2);
    },
  );
});
