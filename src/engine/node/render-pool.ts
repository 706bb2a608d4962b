// Renders chunks without blocking the event loop: on worker threads, or else in short slices.
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { Content } from '../../content/content';
import type { Key } from '../../content/key-stream';
import { builtin } from '../../system/builtin';
import { processLimit } from '../../system/limits';
import { packageRoot } from '../../system/package';
import { yieldToEventLoop } from '../../system/wait';
import type { Request } from '../engine';
import { rendererOf } from './render';

const SLICE = 256 << 10;
/** A shorter file is finished before a worker thread would have started. */
const SHORTEST_FOR_WORKERS = 64 << 20;
/** The limit is for all jobs together, because each worker has a JavaScript heap of its own. */
let freeWorkers = 2;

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
    this.worker.on('message', () => this.waiting.shift()?.(true));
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
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}

export class RenderPool {
  private readonly workers: RenderWorker[] = [];
  private requests = 0;
  private closed = false;

  constructor({ tasks, settings }: Request) {
    const isHeavy = tasks.some(
      ({ content, length }) => !content.format.period && length >= SHORTEST_FOR_WORKERS,
    );
    const root = isHeavy && hasRoomForWorkers() && packageRoot();
    try {
      while (root && freeWorkers > 0 && this.workers.length < settings.threads - 1) {
        this.workers.push(new RenderWorker(root));
        freeWorkers--;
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
    freeWorkers += this.workers.length;
  }
}
