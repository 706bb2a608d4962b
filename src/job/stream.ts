// Gives a content as a readable stream. Each chunk is a new buffer, which the reader may keep.
import type { BackgroundRenderer } from '../engine/engine';
import { AbortError } from '../errors';
import type { Options } from '../options/read';
import { builtin } from '../system/builtin';
import { attempt, succeeds } from '../system/fs';
import { yieldToEventLoop } from '../system/wait';
import type { FillStream } from '../types';
import { CHUNK, prepareRange, type ReadyRange } from './memory';

/** The most chunks that are rendered ahead of the reader, however many cores there are. */
const MOST_AHEAD = 32;
const AHEAD_FOR_EACH_THREAD = 2;
const LONG_STREAM = 256 << 20;
/** glibc takes no notice of a block of 32 MiB or more. */
const LARGE_BLOCK = 31 << 20;

interface Chunks {
  /** Resolves to null at the end. */
  next(): Promise<Buffer | null>;
  close?(): void;
}

/** Renders each chunk on this thread, when the reader asks for it. */
function chunksOnDemand({ engine, content, key, start, length }: ReadyRange): Chunks {
  const render = engine.createRenderer(content, key);
  let offset = 0;
  return {
    async next() {
      // Without this pause, a reader that is always ready would starve the event loop.
      await yieldToEventLoop();
      if (offset >= length) return null;
      const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK, length - offset));
      render(start + offset, chunk);
      offset += chunk.length;
      return chunk;
    },
  };
}

/**
 * Renders the chunks on other threads. It works further ahead each time that the reader has to
 * wait, so a fast reader gets all threads, and a slow one holds little memory.
 */
class ChunksAhead implements Chunks {
  private readonly mostAhead: number;
  private readonly queue: Array<{ data: Promise<Buffer>; isReady: boolean }> = [];
  private ahead = 0;
  private offset = 0;

  constructor(
    private readonly range: ReadyRange,
    private readonly renderer: BackgroundRenderer,
  ) {
    this.mostAhead = Math.min(renderer.threads * AHEAD_FOR_EACH_THREAD, MOST_AHEAD);
  }

  async next(): Promise<Buffer | null> {
    if (this.queue[0]?.isReady !== true) this.ahead = Math.min(this.ahead + 1, this.mostAhead);
    while (this.queue.length <= this.ahead && this.offset < this.range.length) this.startChunk();
    const chunk = await this.queue.shift()?.data;
    // Node hands over up to a thousand finished chunks in one turn, which would starve its timers.
    await yieldToEventLoop();
    return chunk ?? null;
  }

  close(): void {
    this.queue.length = 0;
    this.renderer.close();
  }

  private startChunk(): void {
    const { start, length } = this.range;
    const buffer = Buffer.allocUnsafeSlow(Math.min(CHUNK, length - this.offset));
    const data = this.renderer.render(start + this.offset, buffer).then(() => buffer);
    const chunk = { data, isReady: false };
    // A failure is reported when the reader gets to this chunk.
    void succeeds(data).then(() => {
      chunk.isReady = true;
    });
    this.queue.push(chunk);
    this.offset += buffer.length;
  }
}

/**
 * After each garbage collection, glibc gives the freed chunks back to the system, and the next ones
 * cost page faults. But it keeps twice the largest block that it has ever freed. So this function
 * drops one large block, which is never touched, and so takes no memory.
 */
function keepFreedChunks(): void {
  attempt(() => Buffer.allocUnsafeSlow(LARGE_BLOCK));
}

function chunksFor(range: ReadyRange): Chunks {
  const { engine, content, key, length } = range;
  if (length >= LONG_STREAM) keepFreedChunks();
  // Handing a chunk to another thread would take longer than rendering these two contents.
  const isCheap = content.format.period || content.format.isKeyStream;
  const renderer = isCheap ? undefined : engine.createBackgroundRenderer(content, key, length);
  return renderer ? new ChunksAhead(range, renderer) : chunksOnDemand(range);
}

export function contentStream(options: Options): FillStream {
  const { planner, range } = prepareRange(options, () => {
    if (stream.destroyed) throw new AbortError(options.signal);
  });
  const { Readable } = builtin('node:stream');
  let chunks: Chunks | undefined;
  const stream = new Readable({
    signal: options.signal,
    highWaterMark: CHUNK,
    construct(done) {
      range
        .then((ready) => {
          chunks = chunksFor(ready);
        })
        .then(
          () => done(),
          // If the stream was destroyed meanwhile, it already has its own error, or needs none.
          (error: Error) => done(stream.destroyed ? null : error),
        );
    },
    read() {
      chunks?.next().then(
        (chunk) => this.push(chunk),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      chunks?.close?.();
      done(error);
    },
  });
  // These properties are getters, because their values may depend on an input file.
  const getters = {
    size: { get: () => planner.length },
    warning: { get: () => planner.warning },
    mime: { get: () => planner.mime },
  };
  return Object.defineProperties(Object.assign(stream, { seed: planner.seed, size: 0 }), getters);
}
