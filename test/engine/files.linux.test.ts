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

  test('a thousand fills leak no descriptor, thread or memory', async ({ dir }) => {
    const program = async ({ fill }) => {
      const { readdirSync, rmSync } = require('node:fs');
      const usageAfter = async (fills) => {
        for (let i = 0; i < fills; i++) {
          const job = { size: 300_000, bufferSize: 65536, threads: 3, random: true, io: 'direct' };
          // Of four, two make the file, one replaces it, and one fails since it exists.
          if (i % 4 < 2) rmSync('file', { force: true });
          await fill('file', { ...job, force: i % 4 !== 3 }).catch(({ code }) => code);
        }
        // Buffers are freed in the background, after the collection that finds them dead.
        for (let round = 0; round < 2; round++) {
          await new Promise((resolve) => setTimeout(resolve, 50));
          globalThis.gc();
        }
        const [descriptors, threads] = ['fd', 'task'].map(
          (name) => readdirSync(`/proc/self/${name}`).length,
        );
        return { descriptors, threads, bytes: process.memoryUsage.rss() };
      };
      console.log(JSON.stringify([await usageAfter(300), await usageAfter(1000)]));
    };
    // Otherwise glibc and V8 keep tens of megabytes of freed memory, which would pass for a leak.
    const env = {
      GLIBC_TUNABLES: 'glibc.malloc.mmap_threshold=16384',
      NODE_OPTIONS: '--max-semi-space-size=1',
    };
    const [before, after] = JSON.parse((await dir.script(program, [], { env })).stdout);
    expect(dir.length('file')).toBe(300_000);
    expect(after).toMatchObject({ descriptors: before.descriptors, threads: before.threads });
    // One leaked buffer a fill would be 48 MiB.
    expect(after.bytes - before.bytes).toBeLessThan(30 * MiB);
  });
});
