// Renders chunks without blocking the event loop: on worker threads, or else in short slices.
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { Content } from '../../content/content';
import type { Key } from '../../content/key-stream';
import { builtin } from '../../system/builtin';
import { memoryBound, processLimit, usableCores } from '../../system/limits';
import { packageRoot } from '../../system/package';
import { yieldToEventLoop } from '../../system/wait';
import { rendererOf } from './render';

const SLICE = 256 << 10;
/** A shorter content is finished before a worker thread would have started. */
const SHORTEST_FOR_WORKERS = 64 << 20;
const LEAST_BYTES_EACH = SHORTEST_FOR_WORKERS / 2;
/** This many workers are allowed with any amount of memory. They are enough for random bytes. */
const FEW_WORKERS = 2;
/** What a worker needs for its heap and its buffer. */
const MEMORY_EACH = 24 << 20;
/** Each worker also has a copy of the format's data, and builds tables from it. */
const COPIES_OF_THE_FORMAT = 3;

/** The workers of all jobs together, which never outnumber the cores. */
let busyWorkers = 0;

export interface RenderRequest {
  content: Content;
  key: Key;
  offset: number;
  out: Uint8Array;
}

// V8 reserves address space for each worker, and aborts the process if a ulimit prevents that.
function hasRoomForWorkers(): boolean {
  return Math.min(processLimit('address space'), processLimit('data size')) === Infinity;
}

function bytesIn(data: unknown): number {
  if (ArrayBuffer.isView(data)) return data.byteLength;
  if (typeof data !== 'object' || data === null) return 0;
  return Object.values(data).reduce((sum: number, part) => sum + bytesIn(part), 0);
}

/** Returns how many workers, up to `most`, are worth starting for `length` bytes of a content. */
export function workersFor({ format }: Content, length: number, most: number): number {
  if (format.period || length < SHORTEST_FOR_WORKERS || !hasRoomForWorkers()) return 0;
  if (most <= FEW_WORKERS || format.isKeyStream) return Math.min(most, FEW_WORKERS);
  const memoryEach = MEMORY_EACH + COPIES_OF_THE_FORMAT * bytesIn(format);
  const affordable = Math.max(FEW_WORKERS, memoryBound() / memoryEach);
  return Math.floor(Math.min(most, affordable, length / LEAST_BYTES_EACH));
}

class RenderWorker {
  private readonly worker: Worker;
  private readonly waiting: Array<(done: boolean) => void> = [];
  private alive = true;

  private known?: Content;

  constructor(root: string) {
    this.worker = new (builtin('node:worker_threads').Worker)(join(root, 'dist/render-worker.js'), {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.worker.on('message', () => {
      this.waiting.shift()?.(true);
      if (this.waiting.length === 0 && this.alive) this.worker.unref();
    });
    // A worker keeps the process alive only while it has work.
    this.worker.unref();
    // An error is followed by 'exit', which hands the work back to the main thread. A real bug then
    // throws again there.
    this.worker.on('error', () => {});
    this.worker.on('exit', () => {
      this.alive = false;
      for (const settle of this.waiting.splice(0)) settle(false);
    });
  }

  /** Resolves to false if the worker has died without rendering the chunk. */
  render(request: RenderRequest): Promise<boolean> {
    if (!this.alive) return Promise.resolve(false);
    const content = request.content === this.known ? undefined : request.content;
    this.worker.postMessage({ ...request, content });
    this.known = request.content;
    this.worker.ref();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async close(): Promise<void> {
    this.alive = false;
    await this.worker.terminate();
  }
}

export class RenderPool {
  private readonly workers: RenderWorker[] = [];
  private requests = 0;
  private closed = false;

  constructor(wanted: number) {
    const root = wanted > 0 && packageRoot();
    try {
      while (root && this.workers.length < wanted && busyWorkers < usableCores()) {
        this.workers.push(new RenderWorker(root));
        busyWorkers++;
      }
    } catch {
      // No more threads can be started. The main thread renders the same bytes instead.
    }
  }

  /**
   * How many chunks are in progress at once: one for each renderer, and one that is being written.
   */
  get chunksAhead(): number {
    return Math.max(this.workers.length, 1) + 1;
  }

  async render(request: RenderRequest): Promise<void> {
    const { content, key, offset, out } = request;
    if (this.workers.length > 0 && out.buffer instanceof SharedArrayBuffer) {
      const worker = this.workers[this.requests++ % this.workers.length];
      if (await worker.render(request)) return;
    }
    const render = rendererOf(content, key);
    for (let done = 0; done < out.length && !this.closed; done += SLICE) {
      if (out.length > SLICE) await yieldToEventLoop();
      render(offset + done, out.subarray(done, done + SLICE));
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.workers.map((worker) => worker.close()));
    busyWorkers -= this.workers.length;
  }
}
