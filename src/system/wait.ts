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

/** How far a long loop has come. */
export type LoopListener = (done: number, total: number) => void;

/** For a long loop, which must let the event loop run and must heed a signal. */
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

  /** Visits the indexes from `first` to before `end`, and tells the listener at each pause. */
  async forEach(first: number, end: number, visit: (index: number) => void): Promise<void> {
    for (let index = first; index < end; index++) {
      visit(index);
      if (!this.isDue) continue;
      this.listener?.(index + 1 - first, end - first);
      await this.pause();
    }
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
