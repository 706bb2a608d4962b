// Writes the files that preflight has passed.

import { verify } from '../check/verify';
import type { Engine, Outcome, Settings } from '../engine/engine';
import { appendNote, isOwnError } from '../errors';
import { renderText, type Text } from '../messages';
import type { Work } from '../preflight/preflight';
import { groupsOf } from '../preflight/survey';
import { explaining } from '../system/failure';
import { fstat, fsync } from '../system/fs';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Batch, nextBatch } from './batches';
import type { Caller } from './caller';
import { MadeFolders, syncFolderOf } from './folders';
import { errorOf, lossWarning, NAME_NOT_DURABLE, noteCompleted } from './results';
import { settingsFor } from './settings';
import { warnBeforeWriting } from './warnings';
import { Watcher } from './watcher';

/** Most jobs are written in one go. A size in percent may take several. */
export interface Stage {
  /** Of the whole job, for its progress. */
  totalBytes: number;
  bytesBefore: number;
  isLast: boolean;
  settings?: Partial<Settings>;
}

export class Writer {
  /** Whether any file stands under its name by now, complete or written in place. */
  hasMadeFiles = false;
  private readonly watcher: Watcher;
  private readonly folders: MadeFolders;
  private readonly flushedDescriptors = new Set<number | undefined>();
  /** The index of the job's first file, and of the first that is not complete. */
  private first?: number;
  private next = 0;
  /** About the whole job. They go on its last result. */
  private warnings: Text[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly caller: Caller,
  ) {
    this.watcher = new Watcher(engine, caller);
    this.folders = new MadeFolders(engine);
  }

  /** Yields the complete files, a batch at a time. */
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
    try {
      yield* this.writeBatches(work, settings, isLast);
    } catch (error) {
      if (this.watcher.thrown) throw this.watcher.thrown.error;
      if (isOwnError(error) && work.files.isSet)
        noteCompleted(error, work.files.names, this.first, this.next);
      throw error;
    } finally {
      this.folders.removeEmpty();
    }
  }

  private async *writeBatches(
    work: Work,
    settings: Settings,
    isLastStage: boolean,
  ): AsyncGenerator<FillResult[]> {
    let batch = this.batchFrom(work, work.range.first);
    while (batch.tasks.length > 0) {
      const endsJob = isLastStage && batch.end === work.range.end;
      if (work.plan.placement.makesFolders) await this.makeFolders(work, batch);
      const running = this.watcher.run({ tasks: batch.tasks, settings }, endsJob);
      // The next batch is planned while the engine works. If that fails, this one still ends.
      const { end } = batch;
      const following = Promise.resolve().then(() => this.batchFrom(work, end));
      const [report] = await Promise.all([running, following.catch(() => {})]);

      const { outcomes } = report;
      this.next += outcomes.length;
      const hasBegunInPlace = report.failure?.opened && work.plan.placement.access !== 'atomic';
      if (outcomes.length > 0 || hasBegunInPlace) this.hasMadeFiles = true;
      if (settings.sync) await this.syncNames(work, batch, outcomes.length);
      const current = batch;
      const { mime } = work.plan.recipe;
      const results = outcomes.map((outcome, i) =>
        this.resultOf(current, i, outcome, settings, endsJob, mime),
      );
      const error = errorOf(batch, report, this.caller.signal);
      if (endsJob && !error && work.plan.verifies) yield* this.verified(work, results);
      else yield results;
      if (error) throw error;
      this.folders.keepAll();
      batch = await following;
    }
  }

  /** The last results wait for the check, whose warning they carry. */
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

  private batchFrom(work: Work, first: number): Batch {
    const { access, makesFolders } = work.plan.placement;
    let limit = first + (this.caller.mostFilesAhead ?? Infinity);
    // Where nothing can clean up after a terminated worker, no folder is made ahead of its files.
    if (makesFolders && !this.engine.teardown && first < work.range.end) {
      limit = Math.min(limit, work.files.names.folderEnd(first));
    }
    return nextBatch(work, access, first, limit);
  }

  /** For each folder among the batch's first `count` files, the place of one file in it. */
  private oneFileInEachFolder(work: Work, batch: Batch, count: number): number[] {
    const places: number[] = [];
    const range = { first: batch.first, end: batch.first + count };
    for (const group of groupsOf(work.files.names, range)) {
      let place = group.first - batch.first;
      const end = group.end - batch.first;
      while (place < end && batch.tasks[place].access === 'writeStream') place++;
      if (place < end) places.push(place);
    }
    return places;
  }

  private async makeFolders(work: Work, batch: Batch): Promise<void> {
    const slicer = new TimeSlicer(this.caller.signal);
    for (const place of this.oneFileInEachFolder(work, batch, batch.tasks.length)) {
      if (slicer.isDue) await slicer.pause();
      await explaining(batch.files[place].path, 'write', async () => {
        const made = this.folders.makeFor(batch.tasks[place].path);
        // Another part may be about to use them.
        if (work.plan.part && work.files.isSet) this.folders.keepAll();
        if (work.plan.placement.sync) for (const folder of made) await syncFolderOf(folder);
      });
    }
  }

  private async syncNames(work: Work, batch: Batch, count: number): Promise<void> {
    for (const place of this.oneFileInEachFolder(work, batch, count)) {
      const { path } = batch.tasks[place];
      await explaining(batch.files[place].path, 'write', () => syncFolderOf(path)).catch(
        (error: Error) => {
          appendNote(error, NAME_NOT_DURABLE);
          throw error;
        },
      );
    }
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
    if (endsJob && place === batch.tasks.length - 1) warnings.push(...this.warnings);
    if (warnings.length === 0) return result;
    const worded = warnings.map((warning) => renderText(warning, this.caller.audience));
    for (const warning of worded) void this.caller.onWarning?.(warning);
    return { ...result, warning: worded.join(' ') };
  }
}
