import { statfsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, MiB, rejection } from '../support/product';
import { scratchIn } from '../support/scratch';
import { freeBytes, useVolume } from '../support/volumes';

describe.for(['xfs', 'btrfs'])('%s', (type) => {
  const volume = useVolume(type, 400);

  test.for(ENGINES)(
    '%s: blocks that a reflink shares do not count as coming back',
    async (engine) => {
      const dir = scratchIn(volume.folder, engine);
      const old = { size: '150MB', text: 'old' };
      await dir.fill('file', { ...old, sync: true });
      await dir.shell('cp --reflink=always file copy');
      const size = (await freeBytes(volume)) + 50 * MiB;
      const error = await rejection(
        dir.fill('file', { size, zeros: true, force: true, inPlace: true }),
      );
      expect([error.code, await dir.check('file', old)]).toEqual(['ENOSPC', { ok: true }]);
    },
  );

  if (type !== 'xfs') return;
  test.for(ENGINES)('%s: a part can run again on a nearly full volume', async (engine) => {
    const dir = scratchIn(volume.folder, engine);
    const job = { size: (await freeBytes(volume)) - 8 * MiB, text: 'a', force: true };
    await dir.fill('file', job);
    await dir.fill('file', { ...job, part: '1/2' });
    expect(await dir.check('file', job)).toEqual({ ok: true });
  });
});

describe.for(ENGINES)('ext4 with a large reserve and few inodes, %s', (engine) => {
  const volume = useVolume('ext4', 64, '-m', '30', '-N', '32');

  test('root may use the reserve for a size, and not for a share', async () => {
    const dir = scratchIn(volume.folder, engine);
    const free = await freeBytes(volume);
    expect((await dir.fill('file', { size: '100%', zeros: true })).bytes).toBeLessThanOrEqual(free);
    expect((await dir.fill('more', { size: '10MB', zeros: true })).bytes).toBe(1e7);
  });

  test('--no-space-check starts what the figure forbids', async () => {
    const dir = scratchIn(volume.folder, engine);
    const failedCall = async (flags) =>
      JSON.parse((await dir.cli(`file 99MB --zeros --json${flags}`)).stdout).error.syscall;
    expect([await failedCall(''), await failedCall(' --no-space-check'), dir.list()]).toEqual([
      'statfs',
      'write',
      [],
    ]);
  });

  test('the jobs of a job file need their inodes together', async () => {
    const dir = scratchIn(volume.folder, engine);
    const count = statfsSync(dir.folder).ffree - 5;
    const jobs = ['a{n}', 'b{n}'].map((path) => ({ path, size: 1, count }));
    dir.write('j', JSON.stringify({ fastfill: 1, jobs }));
    expect((await dir.cli('--load j')).stderr).toMatch(/job 2 .*not enough inodes/);
    expect(dir.list()).not.toContain('a01');
  });

  test('the jobs of a job file get the space of the files that they replace', async () => {
    const dir = scratchIn(volume.folder, engine);
    const jobs = ['a', 'b', 'c'].map((path) => ({ path, size: '12MB', zeros: true }));
    dir.write('j', JSON.stringify({ fastfill: 1, jobs }));
    await dir.cli('--load j --sync');
    expect(await dir.cli('--load j --force')).toMatchObject({ status: 0 });
  });

  test('a lack of inodes is named', async () => {
    const dir = scratchIn(volume.folder, engine);
    await expect(dir.fillMany('f{n}', { size: 1, count: 500 })).rejects.toThrow(
      /not enough inodes/,
    );
    expect(dir.list()).toEqual([]);
    await dir.shell('touch {1..500}');
    await expect(dir.fill('file', { size: 1 })).rejects.toThrow(/not enough inodes/);
  });
});

describe.for(ENGINES)('a set on a small ext4, %s', (engine) => {
  const volume = useVolume('ext4', 16, '-m', '0', '-b', '4096', '-N', '6000');

  test.for([
    ['blocks', 'f{n} 1..99 --count 3000', /12,3\d\d,\d+ bytes needed/],
    ['folders', '{dir}/f{n} 1..99 --count 1500 --fanout 2', /12,\d+,\d+ bytes needed/],
    [
      'inodes for folders',
      '{dir}/f{n} 0 --count 4000 --fanout 2 --sparse',
      /inodes, with 8,0\d\d more/,
    ],
  ])('the space check counts %s', async ([, job, message]) => {
    const dir = scratchIn(volume.folder, engine);
    expect([(await dir.cli(job)).stderr, dir.list()]).toEqual([expect.stringMatching(message), []]);
  });

  test('a volume that fills up leaves files 1 to completed, all whole', async () => {
    const dir = scratchIn(volume.folder, engine);
    const job = { size: '50KB', text: 'a', count: 999, noSpaceCheck: true, threads: 4 };
    const { code, completed } = await rejection(dir.fillMany('f{n}', job));
    expect([code, dir.list().at(-1)]).toEqual(['ENOSPC', `f${`${completed}`.padStart(3, '0')}`]);
    expect(dir.list().map(dir.length)).toEqual(Array(completed).fill(50_000));
  });

  test('a tree of 100% fits, and leaves only its margins', async () => {
    const dir = scratchIn(volume.folder, engine);
    const job = '{dir}/f{n} 100% --split 1KB..200KB --spread log --fanout 2 --zeros';
    expect((await dir.cli(job)).status).toBe(0);
    expect(await freeBytes(volume)).toBeLessThan(4 * MiB);
  });
});
