// What shows only after many runs.
import { expect } from 'vitest';
import { MiB } from '../support/product';
import { onBothEngines, test } from '../support/scratch';

onBothEngines((test) => {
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

test('worker.terminate() leaves no folder that the addon has just made', async ({ dir }) => {
  const program = async () => {
    const { existsSync } = require('node:fs');
    const { Worker } = require('node:worker_threads');
    const library = JSON.stringify(Object.keys(require.cache)[0]);
    for (let round = 0; round < 12; round++) {
      const options = '{ size: 9, zeros: true, rate: 1, count: 4000, fanout: 2, engine: "native" }';
      const job = `require(${library}).fillMany('${round}/{dir}/f{n}', ${options})`;
      const worker = new Worker(job, { eval: true, execArgv: [] });
      while (!existsSync(`${round}/1/1`)) await new Promise(setImmediate);
      await worker.terminate();
    }
  };
  expect([(await dir.script(program)).status, dir.list()]).toEqual([0, []]);
});
