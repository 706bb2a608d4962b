// `openContent`, and the streams and buffers that are long enough to be rendered on other threads.
import { createHash } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect } from 'vitest';
import { createFillStream, fillBuffer, MiB, openContent, rejection } from '../support/product';
import { forAll } from '../support/property';
import { CONTENTS, lane, reference, repeated, sha256 } from '../support/reference';
import { onBothEngines } from '../support/scratch';

/** Both engines use other threads for this many bytes of a costly content. */
const LONG = 70e6;
const COUNTING = { sequence: true, width: 9 };

/** The bytes of COUNTING, from a plain loop. */
function counted(start, length) {
  const lines = [];
  for (let line = Math.floor(start / 10); line * 10 < start + length; line++) {
    lines.push(`${line}`.padStart(9, '0'));
  }
  return Buffer.from(`${lines.join('\n')}\n`).subarray(start % 10, (start % 10) + length);
}

let longHash = '';
function hashOfLongRange() {
  if (longHash) return longHash;
  const hash = createHash('sha256');
  for (let offset = 0; offset < LONG; offset += 1e6) hash.update(counted(3 + offset, 1e6));
  longHash = hash.digest('hex');
  return longHash;
}

onBothEngines((test, engine) => {
  test.for([['the default', {}], ...CONTENTS])('any range of %s can be read', async ([, job]) => {
    const size = 200_003;
    const expected = reference({ ...job, size });
    const content = await openContent({ ...job, size, engine });
    await forAll(100, fc.nat(size + 50), fc.nat(70_000), (position, room) => {
      const guarded = Buffer.alloc(room + 2, 0xa5);
      const range = expected.subarray(position, position + room);
      const after = Buffer.from(guarded).fill(range.length ? range : 0, 1, 1 + range.length);
      expect(content.read(guarded.subarray(1, -1), position)).toBe(range.length);
      expect(guarded).toBeBytes(after);
    });
  });

  test('an open content has the properties and the range of a stream', async () => {
    const content = await openContent({ engine, size: '1TB', random: true, start: 8e11 });
    const buffer = runInNewContext('new Uint8Array(100)');
    expect([content.size, content.read(buffer, 16n)]).toEqual([2e11, 100]);
    expect(Buffer.from(buffer)).toBeBytes(lane(content.seed, 0, 100, 8e11 + 16));
    expect([content.read(buffer, 2e11 - 1), content.read(buffer, 2 ** 60)]).toEqual([1, 0]);
    expect((await openContent({ engine, size: '1MB', type: 'png' })).mime).toBe('image/png');
  });

  test('read refuses a bad buffer or position, and bad options reject', async () => {
    const { read } = await openContent({ engine, size: 9 });
    for (const buffer of [undefined, 'text', new ArrayBuffer(9), new Uint16Array(9)]) {
      expect(() => read(buffer, 0)).toThrow(/a Uint8Array for buffer/);
    }
    for (const position of [undefined, null, -1, 0.5, Number.NaN, '3']) {
      expect(() => read(Buffer.alloc(1), position)).toThrow(/a whole number from 0 for position/);
    }
    expect(() => read(Buffer.alloc(8), 0, 4, 1)).toThrow(/subarray/);
    const { message } = await rejection(openContent({ engine, size: 9, start: 5n }));
    expect(message).toMatch(/received the bigint 5/);
  });

  test('the chunks of a long stream are in order, and stay as they were given', async () => {
    const chunks = [];
    const stream = createFillStream({
      ...COUNTING,
      engine,
      size: 2 * LONG,
      start: 3,
      end: LONG + 2,
    });
    for await (const chunk of stream) chunks.push(chunk);
    expect(sha256(Buffer.concat(chunks))).toBe(hashOfLongRange());
  });

  test('a long buffer is right, and can be cancelled', async () => {
    const job = { ...COUNTING, engine, size: LONG + 3, start: 3 };
    expect(sha256(await fillBuffer(job))).toBe(hashOfLongRange());
    const size = 33 * MiB + 1;
    expect(await fillBuffer({ engine, size, line: 'abcd' })).toBeBytes(repeated('abcd\n', size));
    const signal = AbortSignal.timeout(20);
    const error = await rejection(fillBuffer({ ...job, size: '1GB', signal }));
    expect(error.name).toBe('AbortError');
  });

  test('a reader that is slower than the threads leaves the event loop a turn for each chunk', async () => {
    let [turns, chunks] = [0, 0];
    const countTurn = () => {
      turns++;
      if (chunks < 30) setImmediate(countTurn);
    };
    const turnsAtChunks = new Set();
    for await (const _ of createFillStream({ ...COUNTING, engine, size: '1GB' })) {
      if (chunks === 0) countTurn();
      turnsAtChunks.add(turns);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      if (++chunks === 30) break;
    }
    expect(turnsAtChunks.size).toBeGreaterThan(25);
  });

  test('a stream that is no longer read stops working, and lets the process end', async ({
    dir,
  }) => {
    const program = async ({ createFillStream }, job) => {
      const pause = () => new Promise((resolve) => setTimeout(resolve, 400));
      globalThis.unread = createFillStream(job);
      globalThis.chunks = createFillStream(job)[Symbol.asyncIterator]();
      for (let chunk = 0; chunk < 20; chunk++) await globalThis.chunks.next();
      await pause();
      const before = process.cpuUsage();
      await pause();
      const busyMs = process.cpuUsage(before).user / 1000;
      console.log(
        JSON.stringify([
          busyMs,
          process.memoryUsage().arrayBuffers,
          process.getActiveResourcesInfo(),
        ]),
      );
    };
    const { status, stdout } = await dir.script(program, [{ ...COUNTING, size: '5GB' }]);
    const [busyMs, bytes, keepingAlive] = JSON.parse(stdout);
    expect([status, busyMs < 100, bytes < 100 * MiB]).toEqual([0, true, true]);
    expect(keepingAlive).not.toContain('MessagePort');
  });

  test('a stream can be destroyed, or its worker or process ended, at any moment', async ({
    dir,
  }) => {
    const program = async ({ createFillStream, fillBuffer }, job) => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      const library = `require(${JSON.stringify(Object.keys(require.cache)[0])})`;
      const source = `${library}.createFillStream(${JSON.stringify(job)})
        .on('data', () => require('node:worker_threads').parentPort.postMessage(0))`;
      for (const chunks of [1, 2, 9]) {
        const stream = createFillStream(job);
        const worker = new Worker(source, { eval: true, execArgv: [] });
        for (let seen = 0; seen < chunks; seen++) await once(stream, 'data');
        await once(stream.destroy(), 'close');
        for (let seen = 0; seen < chunks; seen++) await once(worker, 'message');
        await worker.terminate();
        globalThis.gc();
      }
      void fillBuffer({ ...job, size: '500MB' });
      await once(createFillStream(job), 'data');
      process.exit(7);
    };
    const job = { randomText: true, size: '5GB' };
    expect(await dir.script(program, [job])).toMatchObject({ status: 7, stderr: '' });
  });
});
