// Watches running jobs by polling, which needs no callback from another thread.
import { now, sleep } from '../system/wait';
import type { Progress } from '../types';
import type { Engine, Job, Report, Request } from './engine';

const PROGRESS_INTERVAL = 0.1;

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
    this.tick(0);
    if (this.isCancelled) {
      return { outcomes: [], failure: { code: 'ECANCELED', syscall: '', opened: false } };
    }
    const { signal, onProgress } = this.options;
    const job = this.engine.start({
      ...request,
      holdLast: announcesEnd && onProgress !== undefined,
    });
    const cancel = (): void => job.cancel();
    signal?.addEventListener('abort', cancel);
    enlist(job);
    try {
      return await this.poll(job);
    } finally {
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

  private tick(jobBytes: number): void {
    if (now() - this.lastCall >= PROGRESS_INTERVAL) this.announce(this.bytesBefore + jobBytes);
  }

  private async poll(job: Job): Promise<Report> {
    const started = now();
    for (let released = false; ; ) {
      // A hundredth of the time so far: a short job ends promptly, and a long one is left alone.
      await sleep(Math.min((now() - started) * 10, 10));
      const report = job.report();
      if (report) return report;
      if (job.held()) {
        this.announce(this.total);
        released = !this.isCancelled;
        if (released) job.release();
      } else if (!released) {
        this.tick(job.bytes());
      }
      // Every time: Windows loses an interruption that comes just before the call it should end.
      if (this.isCancelled) job.cancel();
    }
  }
}
