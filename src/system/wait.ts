// Through the scheduler, which a test runner's fake timers and DOM environments leave alone.
import { builtin } from './builtin';

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return builtin('node:timers/promises').scheduler.wait(milliseconds, { signal });
}

/** Lets timers and I/O run, in the middle of long work. */
export function breathe(): Promise<void> {
  return builtin('node:timers/promises').scheduler.yield();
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
