import { chmodSync, closeSync, constants, openSync } from 'node:fs';
import { expect } from 'vitest';
import { rejection } from '../support/product';
import { onBothEngines } from '../support/scratch';

// libuv's UV_FS_O_EXLOCK: no sharing, as a virus scanner opens a file.
const lock = (path) => openSync(path, constants.O_RDONLY | 0x10000000);

onBothEngines((test, engine) => {
  test('a short lock on the old file is waited out', async ({ dir }) => {
    const fd = lock(dir.write('file', 'old'));
    const onProgress = ({ bytes, total }) => bytes === total && setTimeout(closeSync, 200, fd);
    await dir.fill('file', { size: 3, text: 'new', force: true, onProgress });
    expect([dir.list(), `${dir.read('file')}`]).toEqual([['file'], 'new']);
  });

  test('a lasting lock is an error that leaves the old file', async ({ dir }) => {
    const fd = lock(dir.write('file', 'old'));
    const error = await rejection(dir.fill('file', { size: 3, text: 'new', force: true }));
    closeSync(fd);
    expect(error.code).toMatch(/^(EBUSY|EACCES)$/);
    expect([dir.list(), `${dir.read('file')}`]).toEqual([['file'], 'old']);
  });

  test('a long job is refused before its first byte', async ({ dir }) => {
    const fd = lock(dir.write('file', 'old'));
    const error = await rejection(
      dir.fill('file', { size: '100MB', zeros: true, rate: '1KB', force: true }),
    );
    closeSync(fd);
    expect([error.code, dir.list()]).toEqual([expect.stringMatching(/^(EBUSY|EACCES)$/), ['file']]);
  });

  test('a read-only file is replaced, and stays read-only', async ({ dir }) => {
    chmodSync(dir.write('file', 'old'), 0o444);
    await dir.fill('file', { size: 3, text: 'new', force: true });
    expect([`${dir.read('file')}`, dir.stat('file').mode & 0o200]).toEqual(['new', 0]);
  });

  test('a killed process leaves the old file', async ({ dir }) => {
    dir.write('file', 'old');
    const running = dir.cli('file 100MB --zeros --rate 1KB --force');
    await expect.poll(() => dir.list().length).toBe(2);
    await new Promise((resolve) => setTimeout(resolve, 500));
    running.child.kill('SIGKILL');
    await running;
    await expect.poll(() => dir.list().length).toBe(engine === 'native' ? 1 : 2);
    expect(dir.read('file')).toBeBytes('old');
  });
});
