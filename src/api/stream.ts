import type { Renderer } from '../content/content';
import { keyOf } from '../content/key-stream';
import { selectEngine } from '../engine/select';
import { readStreamOptions } from '../options/read';
import { planRange } from '../plan/range';
import { builtin } from '../system/builtin';
import type { FillStream, FillStreamOptions } from '../types';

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

/**
 * The content as a `Readable`, for uploads and range requests that never touch a disk. Bad options
 * throw; a pattern or word file that cannot be used is an `error` event.
 *
 * @example createFillStream({ size: '1GB', random: true, seed: '7', start: 0, end: 1023 });
 */
export function createFillStream(options: FillStreamOptions): FillStream {
  const checked = readStreamOptions(options);
  const engine = selectEngine(checked.engine);
  const { seed, range } = planRange(checked);
  const ready = Promise.resolve(range).then(({ content, start, end }) => ({
    render: engine.createRenderer(content, keyOf(seed)),
    start,
    end,
  }));

  let render: Renderer;
  let [offset, end] = [0, 0];
  const stream = new (builtin('node:stream').Readable)({
    signal: checked.signal,
    highWaterMark: CHUNK,
    construct(done) {
      ready.then((value) => {
        ({ render, start: offset, end } = value);
        if (end - offset > LARGE_BLOCK) keepFreedChunks();
        done();
      }, done);
    },
    read() {
      // Not at once, or a reader that never pauses would keep the event loop to itself.
      setImmediate(() => {
        if (offset >= end) return void this.push(null);
        const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK, end - offset));
        render(offset, chunk);
        offset += chunk.length;
        this.push(chunk);
      });
    },
  });
  return Object.assign(stream, { seed });
}
