import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { expect } from 'vitest';
import { MiB, rejection } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test, engine) => {
  test.for([
    [{ zeros: true }, 'written'],
    [{ sparse: true }, 'sparse'],
    [{}, engine === 'native' ? 'reserved' : 'written'],
  ])('%j is %s, on the disk as in the result', async ([content, allocation], { dir }) => {
    const size = 20 * MiB + 1;
    expect((await dir.fill('file', { size, ...content })).allocation).toBe(allocation);
    const { blocks } = dir.stat('file');
    if (allocation === 'sparse') expect(blocks).toBe(0);
    else expect(blocks * 512).toBeGreaterThanOrEqual(size);
    expect(dir.read('file')).toBeBytes(Buffer.alloc(size));
  });

  test('a hole may be larger than the free space', async ({ dir }) => {
    await dir.fill('file', { size: '8TB', sparse: true });
    expect(dir.length('file')).toBe(8e12);
  });

  test('a new file follows the umask, and a replaced one keeps its mode', async ({ dir }) => {
    await dir.shell('umask 027; fastfill file 1');
    expect(dir.stat('file').mode & 0o777).toBe(0o640);
    fs.chmodSync(dir.path('file'), 0o705);
    await dir.fill('file', { size: 2, force: true });
    expect(dir.stat('file').mode & 0o777).toBe(0o705);
  });

  test('a symbolic link is followed, and stays a link', async ({ dir }) => {
    fs.mkdirSync(dir.path('sub'));
    fs.symlinkSync('real', dir.path('sub/inner'));
    fs.symlinkSync('sub/inner', dir.path('link'));
    expect((await rejection(dir.fill('link', { size: 1 }))).code).toBe('EEXIST');
    for (const text of ['new', 'two']) {
      await dir.fill('link', { size: 3, text, force: true });
      expect(dir.read('sub/real')).toBeBytes(text);
    }
    expect([fs.readlinkSync(dir.path('link')), dir.list('sub')]).toEqual([
      'sub/inner',
      ['inner', 'real'],
    ]);
  });

  test('a loop of links is an error', async ({ dir }) => {
    fs.symlinkSync('loop', dir.path('loop'));
    expect((await rejection(dir.fill('loop', { size: 1, force: true }))).code).toBe('ELOOP');
  });

  test('another hard link keeps the old content', async ({ dir }) => {
    fs.linkSync(dir.write('file', 'old'), dir.path('other'));
    await dir.fill('file', { size: 3, text: 'new', force: true });
    expect([`${dir.read('file')}`, `${dir.read('other')}`]).toEqual(['new', 'old']);
  });

  test('the pattern file may be the target', async ({ dir }) => {
    await dir.fill('file', {
      size: 5,
      lineFile: dir.write('file', 'ab'),
      force: true,
      inPlace: true,
    });
    expect(dir.read('file')).toBeBytes('ab\nab');
  });

  test.for([{}, { force: true }])(
    'a FIFO is a stream, and stays, with %j',
    async (options, { dir }) => {
      await dir.shell('mkfifo pipe');
      const job = { size: 2 * MiB + 1, random: true, seed: '7', ...options };
      const [, { data }] = await Promise.all([
        dir.fill('pipe', job),
        dir.shell('sleep 0.1; cat pipe'),
      ]);
      expect(data).toBeBytes(lane('7', 0, job.size));
      expect([dir.stat('pipe').isFIFO(), dir.list()]).toEqual([true, ['pipe']]);
    },
  );

  test('a socket is refused', async ({ dir, onTestFinished }) => {
    const server = createServer().listen(dir.path('socket'));
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const error = await rejection(dir.fill('socket', { size: 1, force: true }));
    expect([error.code, dir.stat('socket').isSocket()]).toEqual(['ERR_UNSUPPORTED_TARGET', true]);
  });

  test('a name with control characters works, and is printed safely', async ({ dir }) => {
    const name = 'a\n\x1b[31m\x07';
    const { stdout, stderr } = await dir.cli([name, '1', '--json']);
    expect([dir.list(), JSON.parse(stdout).path]).toEqual([[name], name]);
    expect(stderr).toMatch(/^a\\u000a\\u001b\[31m\\u0007: 1 byte [ -~]+\n$/);
  });
});
