// Through the scheduler, which a test runner's fake timers and DOM environments leave alone.
import { throwIfAborted } from '../errors';
import { builtin } from './builtin';

const LONGEST_TURN_SECONDS = 0.02;

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return builtin('node:timers/promises').scheduler.wait(milliseconds, { signal });
}

/** Lets timers and I/O run, in the middle of long work. */
export function yieldToEventLoop(): Promise<void> {
  return builtin('node:timers/promises').scheduler.yield();
}

/** For a long loop, which must let the event loop run and must heed a signal. */
export class TimeSlicer {
  private resumed = now();

  constructor(private readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return now() - this.resumed > LONGEST_TURN_SECONDS;
  }

  async pause(): Promise<void> {
    await yieldToEventLoop();
    throwIfAborted(this.signal);
    this.resumed = now();
  }
}

/** Returns a function that ends the repetition. */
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

/** Seconds on a clock that never steps back. */
export function now(): number {
  return process.uptime();
}
