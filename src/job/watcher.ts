// Connects running requests to a caller's signal and progress, and to the end of the process.
import type { Content } from '../content/content';
import { withChecksum } from '../engine/checksum';
import type { Engine, Job, Report, Request, Task } from '../engine/engine';
import { throwIfAborted } from '../errors';
import { hasCode } from '../system/fs';
import { every, now, sleep, TimeSlicer } from '../system/wait';
import { type Caller, PROGRESS_SECONDS } from './caller';
import { atExit } from './exit';

const RETRY_MILLISECONDS = 10;

/** In the whole process. Each may hold a thread that another is waiting for. */
let runningJobs = 0;

function failedAtOnce(code: string, syscall: string): Report {
  return { outcomes: [], failure: { code, syscall, task: 0, opened: false } };
}

/** Runs one call's requests, one after another, under one signal and one count of progress. */
export class Watcher {
  /** Set when `onProgress` has thrown. */
  thrown?: { error: unknown };
  total = 0;
  /** Of the requests that have ended. */
  bytesDone = 0;
  private lastAnnounced = -Infinity;
  private readonly slicer = new TimeSlicer();

  constructor(
    private readonly engine: Engine,
    private readonly caller: Caller,
  ) {}

  get isCancelled(): boolean {
    return this.thrown !== undefined || this.caller.signal?.aborted === true;
  }

  /** `announcesEnd` makes the last call of `onProgress` while throwing can still undo the file. */
  async run(request: Omit<Request, 'holdLast'>, announcesEnd: boolean): Promise<Report> {
    const holdLast = announcesEnd && this.caller.onProgress !== undefined;
    const tasks = await this.withChecksums(request.tasks);
    for (;;) {
      this.announceIfDue(this.bytesDone);
      if (this.isCancelled) return failedAtOnce('ECANCELED', '');
      try {
        return await this.watch({ ...request, tasks, holdLast });
      } catch (error) {
        if (!hasCode(error, 'EAGAIN')) throw error;
      }
      // The system allows no more threads, until another job ends.
      if (runningJobs === 0) return failedAtOnce('EAGAIN', 'clone');
      await sleep(RETRY_MILLISECONDS);
    }
  }

  /** For work that is done outside the engine. Throws if the job is cancelled. */
  advance(bytes: number): void {
    this.bytesDone += bytes;
    this.announceIfDue(this.bytesDone);
    this.throwIfCancelled();
  }

  /** With its checksum filled in. Throws if the job is cancelled. */
  closedContentOf({ content, key }: Pick<Task, 'content' | 'key'>): Promise<Content> {
    return withChecksum(content, key, this.engine, this.slicer, () => this.advance(0));
  }

  announceEnd(): void {
    this.announce(this.total);
    if (this.thrown) throw this.thrown.error;
  }

  throwIfCancelled(): void {
    if (this.thrown) throw this.thrown.error;
    throwIfAborted(this.caller.signal);
  }

  /** Gives up, and leaves the tasks as they are, once the job is cancelled. */
  private async withChecksums(tasks: Task[]): Promise<Task[]> {
    if (!tasks.some(({ content }) => content.openChecksum)) return tasks;
    const closed: Task[] = [];
    try {
      for (const task of tasks) closed.push({ ...task, content: await this.closedContentOf(task) });
    } catch (error) {
      if (!this.isCancelled) throw error;
      return tasks;
    }
    return closed;
  }

  private announceIfDue(bytes: number): void {
    if (now() - this.lastAnnounced >= PROGRESS_SECONDS) this.announce(bytes);
  }

  private announce(bytes: number): void {
    if (this.isCancelled) return;
    this.lastAnnounced = now();
    try {
      this.caller.onProgress?.({ bytes: Math.min(bytes, this.total), total: this.total });
    } catch (error) {
      this.thrown = { error };
    }
  }

  private async watch(request: Request): Promise<Report> {
    const { signal, onProgress } = this.caller;
    let stopTimer: (() => void) | undefined;
    const cancel = (): void => {
      stopTimer?.();
      job.cancel();
      // Windows loses an interruption that comes just before the call it should end.
      stopTimer = every(RETRY_MILLISECONDS, () => job.cancel());
    };
    const onHeld = (): void => {
      stopTimer?.();
      this.announce(this.total);
      if (this.isCancelled) cancel();
      else job.release();
    };
    const job: Job = this.engine.start(request, onHeld);
    if (onProgress) {
      stopTimer = every(PROGRESS_SECONDS * 1000, () => {
        this.announce(this.bytesDone + job.bytes());
        if (this.thrown) cancel();
      });
    }
    signal?.addEventListener('abort', cancel);
    const cancelExitAction = atExit(() => job.stop());
    runningJobs++;
    try {
      return await job.report;
    } finally {
      runningJobs--;
      stopTimer?.();
      this.bytesDone += job.bytes();
      cancelExitAction();
      signal?.removeEventListener('abort', cancel);
    }
  }
}
