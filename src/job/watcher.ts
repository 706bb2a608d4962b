// Connects a running engine to the caller's abort signal and progress callback, and stops it if the
// process exits.
import type { Content } from '../content/content';
import { withChecksum } from '../engine/checksum';
import type { Engine, Job, Report, Request, Task } from '../engine/engine';
import { throwIfAborted } from '../errors';
import { atExit } from '../system/exit';
import { hasCode } from '../system/fs';
import { every, now, sleep, TimeSlicer } from '../system/wait';
import { type Caller, PROGRESS_SECONDS } from './caller';

const RETRY_MILLISECONDS = 10;

/** The number of jobs that run in this process. One may have to wait for the threads of another. */
let runningJobs = 0;

function failedAtOnce(code: string, syscall: string): Report {
  return { outcomes: [], leftovers: [], failure: { code, syscall, task: 0, opened: false } };
}

/** Runs the requests of one job one after another, and adds up their progress. */
export class Watcher {
  /** Holds the exception, if `onProgress` has thrown one. That cancels the job. */
  thrown?: { error: unknown };
  total = 0;
  /** The bytes of the requests that have ended. */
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

  /**
   * Runs one request. With `announcesEnd`, the final call of `onProgress` is made before the last
   * file gets its name, so that an exception from that call can still discard the file.
   * `mayNameLast` is asked at that moment too, and can do the same.
   */
  async run(
    request: Omit<Request, 'holdLast'>,
    announcesEnd: boolean,
    mayNameLast?: () => Promise<boolean>,
  ): Promise<Report> {
    const holdLast = announcesEnd && Boolean(this.caller.onProgress ?? mayNameLast);
    const tasks = await this.withChecksums(request.tasks);
    for (;;) {
      this.announceIfDue(this.bytesDone);
      if (this.isCancelled) return failedAtOnce('ECANCELED', '');
      try {
        return await this.watch({ ...request, tasks, holdLast }, mayNameLast);
      } catch (error) {
        if (!hasCode(error, 'EAGAIN')) throw error;
      }
      // The system refused to start a thread. That may succeed once another job has ended.
      if (runningJobs === 0) return failedAtOnce('EAGAIN', 'clone');
      await sleep(RETRY_MILLISECONDS);
    }
  }

  /** Reports progress for work that is done outside the engine. Throws if the job is cancelled. */
  advance(bytes: number): void {
    this.bytesDone += bytes;
    this.announceIfDue(this.bytesDone);
    this.throwIfCancelled();
  }

  /** Returns a task's content with its checksum filled in. Throws if the job is cancelled. */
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

  /**
   * Fills in the checksums of all tasks. If the job is cancelled, it returns the tasks unchanged.
   */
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

  private async watch(request: Request, mayNameLast?: () => Promise<boolean>): Promise<Report> {
    const { signal, onProgress } = this.caller;
    let stopTimer: (() => void) | undefined;
    let closedTasks = 0;
    const cancel = (): void => {
      stopTimer?.();
      job.cancel();
      stopTimer = every(RETRY_MILLISECONDS, () => {
        // The cancellation is repeated, because Windows ignores one that arrives just before the
        // blocking call that it should interrupt.
        job.cancel();
        if (job.closedTasks() > closedTasks) this.caller.onCleaningUp?.();
        closedTasks = job.closedTasks();
      });
    };
    const goOnIf = (isAllowed: boolean): void => {
      if (isAllowed) this.announce(this.total);
      if (isAllowed && !this.isCancelled) job.release();
      else cancel();
    };
    let asking: Promise<void> | undefined;
    const onHeld = (): void => {
      if (this.isCancelled) return;
      stopTimer?.();
      if (mayNameLast) asking ??= mayNameLast().then(goOnIf);
      else goOnIf(true);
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
      await asking;
      stopTimer?.();
      this.bytesDone += job.bytes();
      cancelExitAction();
      signal?.removeEventListener('abort', cancel);
    }
  }
}
