// The timers here use Node's scheduler, which fake timers and DOM test environments do not replace.
import { throwIfAborted } from '../errors';
import { builtin } from './builtin';

const LONGEST_TURN_SECONDS = 0.02;

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return builtin('node:timers/promises').scheduler.wait(milliseconds, { signal });
}

/** Lets timers and I/O callbacks run in the middle of long work. */
export function yieldToEventLoop(): Promise<void> {
  return builtin('node:timers/promises').scheduler.yield();
}

/** Called with the progress of a long loop. */
export type LoopListener = (done: number, total: number) => void;

/**
 * Divides a long loop into time slices, between which the event loop runs and the abort signal is
 * checked. Use it as `if (slicer.isDue) await slicer.pause();`.
 */
export class TimeSlicer {
  private resumed = now();

  constructor(
    private readonly signal?: AbortSignal,
    private readonly listener?: LoopListener,
  ) {}

  get isDue(): boolean {
    return now() - this.resumed > LONGEST_TURN_SECONDS;
  }

  async pause(): Promise<void> {
    await yieldToEventLoop();
    this.throwIfAborted();
    this.resumed = now();
  }

  throwIfAborted(): void {
    throwIfAborted(this.signal);
  }

  /**
   * Visits the indexes from `first` up to, but not with, `end`. It calls the listener at each
   * pause.
   */
  async forEach(first: number, end: number, visit: (index: number) => void): Promise<void> {
    for (let index = first; index < end; index++) {
      visit(index);
      if (!this.isDue) continue;
      this.listener?.(index + 1 - first, end - first);
      await this.pause();
    }
  }
}

/** Calls `action` at an interval. Returns a function that stops it. */
export function every(milliseconds: number, action: () => void): () => void {
  const ended = new AbortController();
  const repeat = async (): Promise<void> => {
    await sleep(milliseconds, ended.signal).catch(() => {});
    if (ended.signal.aborted) return;
    action();
    void repeat();
  };
  void repeat();
  return () => ended.abort();
}

/** Returns the time in seconds on a monotonic clock. */
export function now(): number {
  return process.uptime();
}
