// The content in memory: as a stream, or as one buffer.
import { constants } from 'node:buffer';
import type { Renderer } from '../content/content';
import { keyOf } from '../content/key-stream';
import { selectEngine } from '../engine/select';
import { FastfillError, invalidSize, throwIfAborted } from '../errors';
import { readStreamOptions } from '../options/read';
import { planRange, type RangePlan } from '../plan/range';
import { grouped } from '../printable';
import { builtin } from '../system/builtin';
import { attempt } from '../system/fs';
import { yieldToEventLoop } from '../system/wait';
import type { FillStream, FillStreamOptions } from '../types';
import { reworded, rewording } from './wording';

// Small enough to stay in the processor's cache, and to render in a millisecond or two.
const CHUNK = 256 << 10;

// glibc hands collected chunks back to the system, and faulting them in again takes three times as
// long as filling them. Once it has freed one large block, it keeps twice as much for reuse.
const LARGE_BLOCK = 30 << 20;
let hasFreedLargeBlock = false;

function keepFreedChunks(): void {
  if (!hasFreedLargeBlock && process.platform === 'linux') Buffer.allocUnsafeSlow(LARGE_BLOCK);
  hasFreedLargeBlock = true;
}

interface Opened extends RangePlan {
  signal?: AbortSignal;
  /** Its offsets count from the start of the range. */
  renderer: Promise<Renderer>;
}

function open(options: FillStreamOptions): Opened {
  try {
    const checked = readStreamOptions(options);
    const engine = selectEngine(checked.engine);
    const plan = planRange(checked);
    const renderer = rewording(async (): Promise<Renderer> => {
      const { content, start } = await plan.range;
      const render = engine.createRenderer(content, keyOf(plan.seed));
      return (offset, out) => render(start + offset, out);
    });
    return { ...plan, renderer, signal: checked.signal };
  } catch (error) {
    throw reworded(error);
  }
}

/**
 * The content as a `Readable`, for uploads and range requests that never touch a disk. Bad options
 * throw; a pattern or word file that cannot be used is an `error` event.
 *
 * @example createFillStream({ size: '1GB', random: true, seed: '7', start: 0, end: 1023 });
 */
export function createFillStream(options: FillStreamOptions): FillStream {
  const { seed, length, renderer, signal } = open(options);
  let render: Renderer;
  let offset = 0;
  const stream = new (builtin('node:stream').Readable)({
    signal,
    highWaterMark: CHUNK,
    construct(done) {
      renderer.then((ready) => {
        render = ready;
        if (length() > LARGE_BLOCK) keepFreedChunks();
        done();
      }, done);
    },
    async read() {
      // Not at once, or a reader that never pauses would keep the event loop to itself.
      await yieldToEventLoop();
      if (offset >= length()) return void this.push(null);
      const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK, length() - offset));
      render(offset, chunk);
      offset += chunk.length;
      this.push(chunk);
    },
  });
  return Object.defineProperty(Object.assign(stream, { seed }), 'size', {
    get: length,
  }) as FillStream;
}

/**
 * The content as a `Buffer`. It takes the options of {@link createFillStream}.
 *
 * @example const body = await fillBuffer({ size: '5MB+1', random: true });
 */
export async function fillBuffer(options: FillStreamOptions): Promise<Buffer> {
  const { length, renderer, signal } = open(options);
  const render = await renderer;
  if (length() > constants.MAX_LENGTH) {
    throw invalidSize(
      `A Buffer holds ${grouped(constants.MAX_LENGTH)} bytes at most.`,
      'Use createFillStream or fill.',
    );
  }
  const buffer = attempt(() => Buffer.allocUnsafeSlow(length()));
  if (!buffer)
    throw new FastfillError(
      'ENOMEM',
      `There is no memory for ${grouped(length())} bytes (ENOMEM).\nUse createFillStream or fill.`,
    );
  throwIfAborted(signal);
  for (let offset = 0; offset < buffer.length; offset += CHUNK) {
    if (offset > 0) await yieldToEventLoop();
    throwIfAborted(signal);
    render(offset, buffer.subarray(offset, offset + CHUNK));
  }
  return buffer;
}
