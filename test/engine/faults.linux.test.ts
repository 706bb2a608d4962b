import { chmodSync, mkdirSync } from 'node:fs';
import { expect } from 'vitest';
import { useFaults } from '../support/faults';
import { MiB } from '../support/product';
import { repeated } from '../support/reference';
import { expectOnlyOldFile, onBothEngines } from '../support/scratch';

const SIZE = 5 * MiB + 1;
const environmentOf = useFaults();

async function runWith(faults, dir, args) {
  const { status, stdout } = await dir.cli(`file ${SIZE} --json ${args}`, {
    env: environmentOf(faults),
  });
  const [result, written] = stdout.trim().split('\n').map(JSON.parse);
  return { status, written, ...result };
}

onBothEngines((test, engine) => {
  test.for([
    ['write', 'EIO'],
    ['write', 'ENOSPC'],
    ['write', 'EDQUOT'],
    ['fsync', 'EIO'],
    ['close', 'EDQUOT'],
    ['rename', 'EIO'],
  ])('%s failing with %s leaves the old file', async ([syscall, code], { dir }) => {
    dir.write('file', 'old');
    for (const [io, more] of [
      ['direct', {}],
      ['buffered', { tmpfile: 'EOPNOTSUPP' }],
    ]) {
      const outcome = await runWith(
        { [syscall]: code, ...more },
        dir,
        `--random -f --sync --io ${io}`,
      );
      expect(outcome).toMatchObject({ status: 1, error: { code, syscall, path: 'file' } });
      expectOnlyOldFile(dir);
    }
  });

  test('a name that finds no room is tried again after a flush', async ({ dir }) => {
    dir.write('file', 'old');
    const outcome = await runWith({ renameOnce: 'ENOSPC' }, dir, '--line ab -f');
    expect(outcome).toMatchObject({ status: 0, written: SIZE });
    expect([dir.list(), dir.length('file')]).toEqual([['file'], SIZE]);
  });

  test('a failure among overlapping writes leaves the old file', async ({ dir }) => {
    dir.write('file', 'old');
    const outcome = await runWith({ write: 'EIO' }, dir, '--line ab -f --io direct');
    expect(outcome).toMatchObject({ status: 1, error: { code: 'EIO' }, written: 2 * MiB });
    expectOnlyOldFile(dir);
  });

  test('overlapping writes go on through the cache when direct ones are refused', async ({
    dir,
  }) => {
    const outcome = await runWith({ directWrite: 'EINVAL' }, dir, '--line ab --io direct');
    expect(outcome).toMatchObject({ status: 0, io: 'buffered', written: SIZE });
    expect(dir.read('file')).toBeBytes(repeated('ab\n', SIZE));
  });

  test('a failure in place keeps a true start, gives back the rest, and says so', async ({
    dir,
  }) => {
    const { error } = await runWith({ write: 'EIO' }, dir, '--line ab --in-place --io direct');
    expect(error.message).toMatch(/EIO.*\n.*left incomplete/);
    expect(dir.read('file')).toBeBytes(repeated('ab\n', 2 * MiB));
    expect(dir.stat('file').blocks * 512).toBeLessThan(3 * MiB);
  });

  test('--sync fails if the name cannot be made durable', async ({ dir }) => {
    const { error } = await runWith({ folderSync: 'EIO' }, dir, '--zeros --sync');
    expect(error.message).toMatch(/file is complete, but its name/);
    expect(dir.length('file')).toBe(SIZE);
  });

  test.for([
    [{ fallocate: 'EOPNOTSUPP' }, 'direct'],
    [{ fallocate: 'ENOSPC' }, 'direct'],
    [{ direct: 'EINVAL' }, 'buffered'],
    [{ directWrite: 'EINVAL' }, 'buffered'],
    [{ tmpfile: 'EOPNOTSUPP' }, 'direct'],
    [{ tmpfile: 'EISDIR', renameat2: 'EINVAL' }, 'direct'],
    [{ tmpfile: 'EOPNOTSUPP', renameat2: 'ENOSYS', link: 'EPERM' }, 'direct'],
    [{ shortWrite: '' }, 'buffered'],
    [{ everyOtherWrite: 'EINTR' }, 'direct'],
  ])(
    'with %j every byte is written once, and the result is true',
    async ([faults, io], { dir }) => {
      const outcome = await runWith(faults, dir, '--line ab --io direct');
      expect(outcome).toMatchObject({ status: 0, written: SIZE, io, allocation: 'written' });
      expect(dir.read('file')).toBeBytes(repeated('ab\n', SIZE));
      expect(dir.list()).toEqual(['file']);
    },
  );

  test.for([{ fallocate: 'EOPNOTSUPP' }, { hollowFallocate: '' }])(
    'with %j, --reserve writes its zeros',
    async (faults, { dir }) => {
      const outcome = await runWith(faults, dir, '--reserve');
      expect(outcome).toMatchObject({ written: SIZE, allocation: 'written' });
      expect(dir.stat('file').blocks * 512).toBeGreaterThanOrEqual(SIZE);
    },
  );

  test('on FAT, where reserving writes zeros, nothing is reserved first', async ({ dir }) => {
    const outcome = await runWith({ fat: '', fallocate: 'EFBIG' }, dir, '--line ab');
    expect(outcome).toMatchObject({ status: 0, written: SIZE });
  });

  test('without vmsplice a pipe gets ordinary writes', async ({ dir }) => {
    const { LD_PRELOAD, FAULTS } = environmentOf({ vmsplice: 'EPERM' });
    const line = `LD_PRELOAD=$SHIM fastfill - ${SIZE} --line ab --json | cat`;
    const { data, stderr } = await dir.shell(line, { env: { SHIM: LD_PRELOAD, FAULTS } });
    expect(JSON.parse(stderr)).toMatchObject({ engine, io: 'buffered' });
    expect(data.subarray(0, SIZE)).toBeBytes(repeated('ab\n', SIZE));
  });

  test.for(['--reserve', '--sparse', '--random'])(
    'a file-size limit is named, with %s',
    async (content, { dir }) => {
      dir.write('file', 'old');
      const { status, stderr } = await dir.shell(`ulimit -f 1000; fastfill file 9MB -f ${content}`);
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/size limit.*ulimit -f \(EFBIG\)/),
      ]);
      expectOnlyOldFile(dir);
    },
  );

  test('a read-only folder is refused to an ordinary user', async ({ dir }) => {
    mkdirSync(dir.path('locked'));
    chmodSync(dir.write('locked/file', 'old'), 0o666);
    chmodSync(dir.path('locked'), 0o555);
    chmodSync(dir.folder, 0o755);
    const program = async ({ fill, info }) => {
      info(); // loads the addon while the checkout is still readable
      if (process.getuid() === 0) process.setuid(65534);
      const { code } = await fill('locked/file', { size: 9, force: true }).catch((error) => error);
      console.log(code);
    };
    const { stdout } = await dir.script(program);
    chmodSync(dir.path('locked'), 0o755);
    expect([stdout, dir.list('locked'), `${dir.read('locked/file')}`]).toEqual([
      'EACCES\n',
      ['file'],
      'old',
    ]);
  });
});
