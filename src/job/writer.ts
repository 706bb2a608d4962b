// Writes the files of a job that has passed preflight, and builds their results.

import { verify } from '../check/verify';
import type { Engine, Outcome, Settings } from '../engine/engine';
import { MadeFolders } from '../engine/made-folders';
import { isOwnError } from '../errors';
import { renderText, type Text } from '../messages';
import type { FileList } from '../plan/files';
import { runsOf, type Work } from '../preflight/preflight';
import { builtin } from '../system/builtin';
import { explaining } from '../system/failure';
import { attempt, fstat, fsync } from '../system/fs';
import { temporaryStem } from '../system/temporary-names';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { prepareFolders, syncFolders } from './batch-folders';
import { type Batch, nextBatch } from './batches';
import type { Caller } from './caller';
import { errorOf, noteCompleted } from './failures';
import { groupTasks } from './groups';
import { Leftovers } from './leftovers';
import { keptResults, lossWarning } from './results';
import { type Attempt, gentlerSettings, hasLostFolder } from './retries';
import { type JobSettings, settingsFor } from './settings';
import { warnBeforeWriting } from './warnings';
import { Watcher } from './watcher';

/** One stage of a job. Most jobs have a single stage, but a size in percent may need several. */
export interface Stage {
  /** The size of the whole job, for its progress. */
  totalBytes: number;
  bytesBefore: number;
  isLast: boolean;
  settings?: Partial<Settings>;
  /** Set if the stage's files may not fit. It is a layout with a shorter last file, which will. */
  fallback?: FileList;
}

/** Saves a job for --save. `bytes` is the size to save if it was given in percent. */
export type Recorder = (work: Work, bytes: number) => Promise<void>;

/** The most results of kept files that are passed on at once. */
const MOST_KEPT_AT_ONCE = 1024;
/** How often the folder of one file is made again, before the job gives up. */
const MOST_LOST_FOLDERS = 3;

export class Writer {
  /** Whether any file exists under its final name by now, either complete or written in place. */
  hasMadeFiles = false;
  /** Whether --save has recorded the job by now. */
  isSaved = false;
  private readonly watcher: Watcher;
  private readonly folders: MadeFolders;
  private readonly leftovers = new Leftovers();
  private readonly flushedDescriptors = new Set<number | undefined>();
  /** `first` is the index of the job's first file, and `next` that of its first incomplete one. */
  private first?: number;
  private next = 0;
  /** The last file whose folder had to be made again, and how often that has happened. */
  private lostFolder = { index: 0, times: 0 };
  /** The warnings about the whole job. They are added to the result of its last file. */
  private warnings: Text[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly caller: Caller,
    private readonly recorder?: Recorder,
  ) {
    this.watcher = new Watcher(engine, caller);
    this.folders = new MadeFolders(engine);
  }

  /** Writes the files, and yields the results of the complete ones, one batch at a time. */
  async *write(work: Work, stage?: Stage): AsyncGenerator<FillResult[]> {
    const { totalBytes = work.totals.bytes, bytesBefore = 0, isLast = true } = stage ?? {};
    const settings = { ...settingsFor(work, 'write'), ...stage?.settings };
    this.watcher.total = totalBytes;
    this.watcher.bytesDone = bytesBefore;
    this.next = work.range.first;
    if (this.first === undefined) {
      this.first = work.range.first;
      this.warnings = await warnBeforeWriting(work, this.caller);
    }
    const lateRecord = await this.record(work, stage?.fallback);
    try {
      for (const range of runsOf(work)) {
        const endsJob = isLast && range.end === work.range.end;
        if (range.isKept) yield* this.keep({ ...work, range }, settings, endsJob);
        else yield* this.writeBatches({ ...work, range }, settings, endsJob);
      }
    } catch (error) {
      if (this.watcher.thrown) throw this.watcher.thrown.error;
      if (lateRecord.error) throw lateRecord.error;
      if (isOwnError(error) && work.files.isSet)
        noteCompleted(error, work.files.names, this.first, this.next);
      throw error;
    } finally {
      this.folders.removeEmpty();
    }
  }

  /**
   * Records the job for --save, with a size that --resume can reach whenever the job is killed. So
   * a size that may not fit is recorded only after its last byte, just before the last name. If
   * that fails, the last file is discarded, and the returned object gets the error.
   */
  private async record(work: Work, fallback?: FileList): Promise<{ error?: unknown }> {
    const { recorder } = this;
    const late: { error?: unknown } = {};
    if (!recorder) return late;
    const sizeOf = (files: FileList): number =>
      work.plan.count === undefined ? files.fileAt(0).content.size : work.totals.longest;
    const recordLate = async (): Promise<boolean> => {
      await recorder(work, sizeOf(work.files)).catch((error) => {
        late.error = error;
      });
      return late.error === undefined;
    };
    await recorder(work, sizeOf(fallback ?? work.files));
    this.isSaved = true;
    this.watcher.mayNameLast = fallback && recordLate;
    return late;
  }

  /** Yields the results of files that --resume keeps. */
  private async *keep(
    work: Work,
    settings: Settings,
    isLastRun: boolean,
  ): AsyncGenerator<FillResult[]> {
    const slicer = new TimeSlicer(this.caller.signal);
    while (this.next < work.range.end) {
      if (slicer.isDue) await slicer.pause();
      const end = Math.min(work.range.end, this.next + MOST_KEPT_AT_ONCE);
      const results = keptResults(work, { first: this.next, end }, this.engine, settings);
      this.next = end;
      if (!isLastRun || end < work.range.end) {
        yield results;
        continue;
      }
      results.push(
        ...results.splice(-1).map((last) => this.withWarnings(last, this.lastWarnings())),
      );
      this.watcher.announceEnd();
      if (work.plan.verifies) yield* this.verified(work, results);
      else yield results;
    }
  }

  private async *writeBatches(
    work: Work,
    firstSettings: JobSettings,
    isLastStage: boolean,
  ): AsyncGenerator<FillResult[]> {
    let settings = firstSettings;
    let batch = await this.batchFrom(work, work.range.first);
    while (batch.tasks.length > 0) {
      const endsJob = isLastStage && batch.end === work.range.end;
      const groups = await prepareFolders(
        work,
        batch,
        groupTasks(batch.tasks, settings),
        this.folders,
        this.caller.signal,
      );
      const request = {
        tasks: batch.tasks,
        groups,
        settings,
        temporaryStem: temporaryStem(work.storage.isOwnVolume),
        temporaryFolder: this.caller.temporaryFolder,
      };
      const running = this.watcher.run(request, endsJob);
      // The next batch is planned while the engine works. An error in that planning is thrown only
      // after the current batch has ended.
      const { end } = batch;
      const following = Promise.resolve().then(() => this.batchFrom(work, end));
      const [report] = await Promise.all([running, following.catch(() => {})]);

      const { outcomes } = report;
      this.next += outcomes.length;
      this.leftovers.add(batch.tasks, report);
      const hasBegunPart = report.failure?.opened === true && work.plan.placement.access === 'part';
      this.hasMadeFiles ||= outcomes.length > 0 || hasBegunPart || this.leftovers.hasBegunFiles;
      if (settings.sync) {
        await syncFolders(work, batch, groups, outcomes.length);
        await this.syncDescriptors(batch, outcomes.length);
      }
      const current = batch;
      const { mime } = work.plan.recipe;
      const results = outcomes.map((outcome, i) =>
        this.resultOf(current, i, outcome, settings, endsJob, mime),
      );
      const error = errorOf(batch, report, settings, this.leftovers, this.caller.signal);
      if (endsJob && !error && work.plan.verifies) yield* this.verified(work, results);
      else yield results;
      if (error) {
        const retrying = this.prepareRetry(work, { ...request, report });
        if (!retrying) throw error;
        settings = retrying;
        batch = await this.batchFrom(work, this.next);
      } else {
        this.folders.keepAll();
        batch = await following;
      }
      this.leftovers.allowOverwriting(batch.tasks);
    }
  }

  /** Returns the settings with which to go on from the failed file, if that is worth a try. */
  private prepareRetry(work: Work, failed: Attempt): JobSettings | undefined {
    const { next, first = 0 } = this;
    const lastComplete = next > first ? work.targets.at(next - 1).path : undefined;
    // A temporary folder that the caller has given is not this job's to make again.
    const isLost = !this.caller.temporaryFolder && hasLostFolder(work, failed, lastComplete);
    if (!isLost) return gentlerSettings(failed);
    const times = this.lostFolder.index === next ? this.lostFolder.times + 1 : 1;
    this.lostFolder = { index: next, times };
    if (times > MOST_LOST_FOLDERS) return undefined;
    // If this fails, so does the next try, and that reports the error.
    attempt(() => this.folders.makeFor(work.targets.at(next).path));
    return failed.settings;
  }

  /**
   * Runs --verify before it yields the last results, so that they can carry the check's warning.
   */
  private async *verified(work: Work, results: FillResult[]): AsyncGenerator<FillResult[]> {
    const last = results[results.length - 1];
    try {
      const warning = await verify(work, this.engine, this.caller);
      if (warning) last.warning = last.warning ? `${last.warning} ${warning}` : warning;
    } catch (error) {
      yield results;
      throw error;
    }
    yield results;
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

  private async syncDescriptors(batch: Batch, count: number): Promise<void> {
    for (const [place, { descriptor }] of batch.tasks.slice(0, count).entries()) {
      if (descriptor === undefined) continue;
      await explaining(batch.files[place].path, 'write', async () => {
        if (!(await fstat(descriptor)).isFile()) return;
        await fsync(descriptor);
        this.flushedDescriptors.add(descriptor);
      });
    }
  }

  private resultOf(
    batch: Batch,
    place: number,
    outcome: Outcome,
    settings: Settings,
    endsJob: boolean,
    mime: string | undefined,
  ): FillResult {
    const { path, content, start, length, seed, rows } = batch.files[place];
    const { access, descriptor } = batch.tasks[place];
    const { seconds, io, allocation, lost } = outcome;
    const synced =
      settings.sync && (access !== 'writeStream' || this.flushedDescriptors.has(descriptor));
    const engine = this.engine.name;
    const result: FillResult = { path, bytes: length, seconds, engine, io, allocation, synced };
    if (seed !== undefined) result.seed = seed;
    const wholeRows = rows ?? (length === content.size ? content.rows : undefined);
    if (wholeRows !== undefined) result.rows = wholeRows;
    if (mime) result.mime = mime;

    const warnings: Text[] = [];
    if (content.warning && start + length === content.size) warnings.push(content.warning);
    if (lost) warnings.push(lossWarning(lost));
    if (endsJob && place === batch.tasks.length - 1) warnings.push(...this.lastWarnings());
    return this.withWarnings(result, warnings);
  }

  private lastWarnings(): Text[] {
    return [...this.warnings, ...this.leftovers.describe()];
  }

  private withWarnings(result: FillResult, warnings: Text[]): FillResult {
    if (warnings.length === 0) return result;
    const worded = warnings.map((warning) => renderText(warning, this.caller.audience));
    for (const warning of worded) void this.caller.onWarning?.(warning);
    return { ...result, warning: worded.join(' ') };
  }
}
