import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect } from 'vitest';
import { collect, fill, MiB, rejection } from '../support/product';
import { repeated } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test, engine) => {
  test.for(['NUL', 'nul', '.\\NUL'])('%s is a stream', async (name, { dir }) => {
    const { stdout } = await dir.cli([name, '5MB', '--random', '--json']);
    expect([JSON.parse(stdout).bytes, dir.list()]).toEqual([5e6, []]);
  });

  test.for([
    ['aux.txt', /reserves/],
    ['COM1 .log', /reserves/],
    ['con\\file', /reserves/],
    ['file:stream', /forbids/],
    ['what?', /forbids/],
    ['file.', /drops/],
    ['file ', /drops/],
    ['\\\\.\\Q:', /raw device/],
  ])('the name %s is refused', async ([name, cause], { dir }) => {
    const { status, stderr } = await dir.cli([name, '1', '--force', '--parents']);
    expect([status > 0, stderr, dir.list()]).toEqual([true, expect.stringMatching(cause), []]);
  });

  test.for(['C:\\', '\\\\?\\C:\\'])('a file can be made in the root %s', async (root) => {
    const path = `${root}fastfill-test-${process.pid}-${engine}`;
    await fill(path, { engine, size: 3, text: 'a' });
    expect(readFileSync(path)).toBeBytes('aaa');
    rmSync(path);
  });

  test('arguments that PowerShell has split at a comma get the advice to quote', async ({
    dir,
  }) => {
    expect((await dir.cli('file 9 --line a b')).stderr).toMatch(/double quotes round .* commas/);
  });

  test('either slash works, and letter case does not make a new name', async ({ dir }) => {
    await dir.cli(['a/b\\File', '3', '--text', 'x', '--parents']);
    expect((await rejection(dir.fill('A\\B/file', { size: 1 }))).code).toBe('EEXIST');
    expect(dir.read('a/b/File')).toBeBytes('xxx');
  });

  test('a named pipe is a stream', async ({ onTestFinished }) => {
    const name = `\\\\.\\pipe\\fastfill-test-${process.pid}-${engine}`;
    const server = createServer().listen(name);
    onTestFinished(() => server.close());
    const received = once(server, 'connection').then(async ([socket]) => {
      const chunks = collect(socket);
      await once(socket, 'end');
      return Buffer.concat(chunks);
    });
    await fill(name, { engine, size: MiB + 1, text: 'abc' });
    expect(await received).toBeBytes(repeated('abc', MiB + 1));
  });
});
