// Hands files that have passed preflight to an engine, in batches, and builds their results.
import type { Engine, Settings } from '../engine/engine';
import { MadeFolders } from '../engine/made-folders';
import type { Work } from '../preflight/preflight';
import { builtin } from '../system/builtin';
import { temporaryStem } from '../system/temporary-names';
import type { FillResult, Progress } from '../types';
import { prepareFolders, syncDescriptors, syncFolders } from './batch-folders';
import { type Batch, nextBatch } from './batches';
import type { Caller } from './caller';
import { errorOf } from './failures';
import { groupTasks } from './groups';
import { Leftovers } from './leftovers';
import { resultsOf } from './results';
import { type Attempt, Retries } from './retries';
import { type JobSettings, settingsFor } from './settings';
import { Watcher } from './watcher';

/** The results of complete files, in order, one batch at a time. */
export type Results = AsyncGenerator<FillResult[]>;

export interface WriteOptions {
  /** The progress at the start, for a job that writes other files before or after these. */
  progress?: Progress;
  /** Set if other files will follow, so that the progress must not announce the end yet. */
  isMoreToCome?: boolean;
  settings?: Partial<Settings>;
  /** Asked when the last file is complete, before it gets its name. False cancels the write. */
  mayNameLast?: () => Promise<boolean>;
}

export class Writer {
  /** Whether any file exists under its final name by now, either complete or written in place. */
  hasMadeFiles = false;
  /** The files that are complete but have no result, because their folder could not be flushed. */
  unreportedFiles = 0;
  readonly leftovers = new Leftovers();
  private readonly watcher: Watcher;
  private readonly folders: MadeFolders;
  private readonly retries: Retries;

  constructor(
    private readonly engine: Engine,
    private readonly caller: Caller,
  ) {
    this.watcher = new Watcher(engine, caller);
    this.folders = new MadeFolders(engine);
    this.retries = new Retries(this.folders);
  }

  async *write(work: Work, options: WriteOptions = {}): Results {
    const { watcher } = this;
    watcher.total = options.progress?.total ?? work.totals.bytes;
    watcher.bytesDone = options.progress?.bytes ?? 0;
    try {
      if (work.range.first === work.range.end) watcher.announceEnd();
      else yield* this.writeBatches(work, options);
    } catch (error) {
      throw watcher.thrown ? watcher.thrown.error : error;
    } finally {
      this.folders.removeEmpty();
    }
  }

  private async *writeBatches(work: Work, options: WriteOptions): Results {
    let settings = { ...settingsFor(work, 'write'), ...options.settings };
    let batch = await this.batchFrom(work, work.range.first);
    while (batch.tasks.length > 0) {
      const request = await this.requestFor(work, batch, settings);
      const endsJob = !options.isMoreToCome && batch.end === work.range.end;
      const running = this.watcher.run(request, endsJob, options.mayNameLast);
      // The next batch is planned while the engine works. An error in that planning is thrown only
      // after the current batch has ended.
      const { end } = batch;
      const following = Promise.resolve().then(() => this.batchFrom(work, end));
      const [report] = await Promise.all([running, following.catch(() => {})]);
      const attempt = { ...request, report };
      yield await this.conclude(work, batch, attempt);

      const error = errorOf(batch, report, settings, this.leftovers, this.caller.signal);
      const retrying = this.retries.judge(work, attempt);
      if (!error) {
        this.folders.keepAll();
        batch = await following;
      } else if (retrying) {
        settings = retrying;
        batch = await this.batchFrom(work, batch.first + report.outcomes.length);
      } else {
        throw error;
      }
      this.leftovers.allowOverwriting(batch.tasks);
    }
  }

  private batchFrom(work: Work, first: number): Promise<Batch> {
    const { access, makesFolders } = work.plan.placement;
    let limit = first + (this.caller.mostFilesAhead ?? Infinity);
    // The Node engine cannot remove empty folders when its worker thread is terminated. So there a
    // batch stays within one folder, and no folder is created ahead of its files.
    const mayLeaveFolders =
      makesFolders && !this.engine.teardown && !builtin('node:worker_threads').isMainThread;
    if (mayLeaveFolders && first < work.range.end) {
      limit = Math.min(limit, work.files.names.folderEnd(first));
    }
    return nextBatch(work, access, first, limit);
  }

  private async requestFor(
    work: Work,
    batch: Batch,
    settings: JobSettings,
  ): Promise<Omit<Attempt, 'report'>> {
    const { signal, temporaryFolder } = this.caller;
    const { tasks } = batch;
    const planned = groupTasks(tasks, settings);
    const groups = await prepareFolders(work, batch, planned, this.folders, signal);
    const stem = temporaryStem(work.storage.isOwnVolume);
    return { tasks, groups, settings, temporaryStem: stem, temporaryFolder };
  }

  /** Notes what a batch has left in the storage, and flushes it if asked. Resolves to its results. */
  private async conclude(work: Work, batch: Batch, attempt: Attempt): Promise<FillResult[]> {
    const { groups, settings, report } = attempt;
    const complete = report.outcomes.length;
    this.leftovers.add(batch.tasks, report);
    this.hasMadeFiles ||= complete > 0 || this.leftovers.hasBegunFiles;
    this.unreportedFiles = complete;
    if (settings.sync) await syncFolders(work, batch, groups, complete);
    const flushed = settings.sync ? await syncDescriptors(batch, complete) : undefined;
    this.unreportedFiles = 0;
    const facts = { engine: this.engine.name, mime: work.plan.recipe.mime, flushed };
    return resultsOf(batch, report.outcomes, facts, this.caller);
  }
}
