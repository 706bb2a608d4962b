// Connects running jobs to a caller's signal and progress, and to the end of the process.
import { every, now } from '../system/wait';
import type { Progress } from '../types';
import type { Engine, Job, Report, Request } from './engine';

const PROGRESS_MILLISECONDS = 100;
const CANCEL_MILLISECONDS = 10;

const running = new Set<Job>();

function stopAll(): void {
  for (const job of running) job.stop();
}

function enlist(job: Job): void {
  if (running.size === 0) process.on('exit', stopAll);
  running.add(job);
}

function discharge(job: Job): void {
  running.delete(job);
  if (running.size === 0) process.off('exit', stopAll);
}

export interface Watching {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Runs one call's requests, one after another, under one signal and one count of progress. */
export class Watcher {
  /** Set when `onProgress` has thrown. */
  thrown?: { error: unknown };
  private bytesBefore = 0;
  private lastCall = -Infinity;

  constructor(
    private readonly engine: Engine,
    private readonly total: number,
    private readonly options: Watching,
  ) {}

  get isCancelled(): boolean {
    return this.thrown !== undefined || this.options.signal?.aborted === true;
  }

  /** `announcesEnd` makes the last call of `onProgress` while throwing can still undo the file. */
  async run(request: Omit<Request, 'holdLast'>, announcesEnd: boolean): Promise<Report> {
    if ((now() - this.lastCall) * 1000 >= PROGRESS_MILLISECONDS) this.announce(this.bytesBefore);
    if (this.isCancelled) {
      return { outcomes: [], failure: { code: 'ECANCELED', syscall: '', task: 0, opened: false } };
    }
    const { signal, onProgress } = this.options;
    let endTimer: (() => void) | undefined;
    const cancel = (): void => {
      endTimer?.();
      job.cancel();
      // Windows loses an interruption that comes just before the call it should end.
      endTimer = every(CANCEL_MILLISECONDS, () => job.cancel());
    };
    const onHeld = (): void => {
      endTimer?.();
      this.announce(this.total);
      if (this.isCancelled) cancel();
      else job.release();
    };
    const job = this.engine.start(
      { ...request, holdLast: announcesEnd && onProgress !== undefined },
      onHeld,
    );
    if (onProgress) {
      endTimer = every(PROGRESS_MILLISECONDS, () => {
        this.announce(this.bytesBefore + job.bytes());
        if (this.thrown) cancel();
      });
    }
    signal?.addEventListener('abort', cancel);
    enlist(job);
    try {
      return await job.report;
    } finally {
      endTimer?.();
      this.bytesBefore += job.bytes();
      discharge(job);
      signal?.removeEventListener('abort', cancel);
    }
  }

  announce(bytes: number): void {
    if (this.isCancelled) return;
    this.lastCall = now();
    try {
      this.options.onProgress?.({ bytes, total: this.total });
    } catch (error) {
      this.thrown = { error };
    }
  }
}
