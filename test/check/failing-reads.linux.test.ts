// Checks on a drive whose reads fail, for good or for a moment.
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect } from 'vitest';
import { useFaults } from '../support/faults';
import { MiB } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const SIZE = 5 * MiB + 1;
const GOOD = lane('7', 0, SIZE);
const environmentOf = useFaults();

onBothEngines((test) => {
  const verify = async (faults, dir, args) => {
    const job = `${args} --random --seed 7 --verify --threads 1 --json`;
    const { status, stdout, stderr } = await dir.cli(job, { env: environmentOf(faults) });
    return { status, stderr, ...JSON.parse(stdout.trim().split('\n').at(-2)) };
  };

  test('unreadable blocks are passed over, and mapped to 4 KiB', async ({ dir }) => {
    const { status, error } = await verify({ read: 'EIO' }, dir, 'f{n} 11MiB --split 5MiB');
    expect([status, error.code, dir.list()]).toEqual([1, 'ERR_VERIFY_FAILED', ['f1', 'f2', 'f3']]);
    const bad = { offset: 2 * MiB, length: 12_288, kind: 'unreadable' };
    expect(error.report.damage).toEqual([
      { path: 'f1', ...bad },
      { path: 'f2', ...bad },
    ]);
  });

  test('a failed --verify gives the seed that it drew', async ({ dir }) => {
    const env = environmentOf({ read: 'EIO' });
    const { stdout, stderr } = await dir.cli(`f ${SIZE} --random --verify --json`, { env });
    const { seed } = JSON.parse(stdout.trim().split('\n').at(-2)).error;
    expect(stderr).toContain(`The seed was ${seed}.`);
    expect(dir.read('f')).toBeBytes(lane(seed, 0, SIZE));
  });

  test('a drive that wraps round is reported with what it really holds', async ({ dir }) => {
    const { error, stderr } = await verify({ wraps: '' }, dir, 'file 10MiB');
    expect(error.report.realCapacity).toBe(3 * MiB);
    expect(stderr).toContain('really holds 3.15 MB (3,145,728 bytes)');
  });

  test('--verify says so if it could not read past the cache', async ({ dir }) => {
    expect((await verify({ direct: 'EINVAL' }, dir, 'a 1MB')).warning).toMatch(/past the cache/);
    expect((await verify({ nfs: '' }, dir, 'c 1MB')).warning).toMatch(
      /a server or the file system/,
    );
    expect(await verify({}, dir, 'b 1MB')).not.toHaveProperty('warning');
  });
});

onBothEngines((test) => {
  const JOB = `f.data ${SIZE} --random --seed 7`;
  const run = async (faults, dir, args) => {
    const { status, stdout, stderr } = await dir.cli(`${args} --json`, {
      env: environmentOf(faults),
    });
    const last = JSON.parse(stdout.trim().split('\n').at(-2));
    const { ok, offset, damage } = last.error?.report ?? last;
    const ranges = damage?.map(({ offset, length, kind }) => [offset, length, kind]);
    return { status, stderr, ok, offset, ranges };
  };

  // The engine reads this file in chunks of 1 MiB. The third failure is that of half a chunk of 4 MiB.
  test.for([
    [{ readOnce: 'EIO' }, [2 * MiB, MiB]],
    [{ readOnce: 'ETIMEDOUT' }, [2 * MiB, MiB]],
    [{ readThrice: 'EIO' }, [2 * MiB, 2 * MiB]],
    [{ wrongOnce: '' }, [2 * MiB, 4096]],
    [{ endOnce: '' }, [2 * MiB, MiB]],
    [{ openOnce: 'EIO' }, [0, SIZE]],
    [{ openOnce: 'ENOENT' }, [0, SIZE]],
  ])('%j is damage, although the next read is right', async ([faults, range], { dir }) => {
    const unstable = { status: 1, ok: false, offset: range[0], ranges: [[...range, 'unstable']] };
    dir.write('f.data', GOOD);
    const checked = await run(faults, dir, `${JOB} --check --all --threads 1`);
    expect(checked).toMatchObject({ ...unstable, stderr: expect.stringContaining('unstable') });
    expect((await run(faults, dir, `${JOB} --check --all --threads 4`)).status).toBe(1);
    expect((await run(faults, dir, `${JOB} --check`)).status).toBe(1);
  });

  test.for([{ readOnce: 'EIO' }, { wrongOnce: '' }])(
    '%j fails --verify',
    async (faults, { dir }) => {
      const { status, ranges } = await run(faults, dir, `${JOB} --verify --threads 1`);
      expect([status, ranges]).toEqual([1, [[2 * MiB, expect.any(Number), 'unstable']]]);
    },
  );

  test.for([
    [{ wrongOnce: '' }, [[2 * MiB, 4096, 'unstable']]],
    [{ read: 'EIO' }, [[2 * MiB, 12_288, 'unreadable']]],
    [
      { readOnce: 'EIO' },
      [
        [0, 100, 'unstable'],
        [101, 3 * MiB - 101, 'unstable'],
        [3 * MiB + 1, MiB - 1, 'unstable'],
      ],
    ],
  ])('%j is told apart from lasting damage in the same read', async ([faults, own], { dir }) => {
    const copy = Buffer.from(GOOD);
    const flipped = [100, 3 * MiB].map((offset) => [offset, 1, 'flipped']);
    for (const [offset] of flipped) copy[offset] ^= 1;
    dir.write('f.data', copy);
    const { ranges } = await run(faults, dir, `${JOB} --check --all --buffer-size 4MiB`);
    expect(ranges).toEqual([...flipped, ...own].sort((a, b) => a[0] - b[0]));
  });

  test('a failed read is kept when it comes after other damage', async ({ dir }) => {
    dir.write('f.data', Buffer.from(GOOD).fill(0, 0, 4096));
    const { ranges } = await run({ readOnce: 'EIO' }, dir, `${JOB} --check --all --threads 1`);
    expect(ranges).toEqual([
      [0, 4096, 'zeros'],
      [4096, 4 * MiB - 4096, 'unstable'],
    ]);
  });

  test('one unstable file fails a set of small ones, even if it is empty', async ({ dir }) => {
    for (const size of [0, 9]) {
      const job = `${size}-{n}.data ${size} --count 40 --text a`;
      await dir.cli(job);
      const { status, ranges } = await run({ openOnce: 'EIO' }, dir, `${job} --check --all`);
      expect([status, ranges]).toEqual([1, [[0, size, 'unstable']]]);
    }
  });

  test('a socket and a loop of links in a set are unreadable, and the check goes on', async ({
    dir,
  }) => {
    const server = createServer().listen(dir.path('f1'));
    await once(server, 'listening');
    symlinkSync('f2', dir.path('f2'));
    dir.write('f3', 'a');
    const result = await dir
      .check('f{n}', { size: 1, count: 3, text: 'a', all: true })
      .finally(() => server.close());
    const kinds = result.damage.map(({ kind }) => kind);
    expect([kinds, result.rightFiles]).toEqual([['unreadable', 'unreadable'], 1]);
  });

  test.for([{ openOnce: 'EMFILE' }, { readOnce: 'ENOMEM' }])(
    '%j is a shortage in the process, and no fault of the file',
    async (faults, { dir }) => {
      dir.write('f.data', GOOD);
      expect(await run(faults, dir, `${JOB} --check --all`)).toMatchObject({ status: 0, ok: true });
    },
  );
});
