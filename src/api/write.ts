// Carries out a plan whose targets have been surveyed.

import { type Engine, LOSSES, type Outcome, type Report, type Task } from '../engine/engine';
import { Watcher } from '../engine/watch';
import { AbortError, appendNote, FastfillError } from '../errors';
import { joinTexts, type Text } from '../messages';
import type { Plan } from '../plan/plan';
import { MadeFolders, syncFolderOf } from '../preflight/folders';
import { leftoverWarnings } from '../preflight/leftovers';
import type { Survey } from '../preflight/survey';
import { grouped, quote } from '../printable';
import { explaining, systemError } from '../system/failure';
import { fstat, fsync } from '../system/fs';
import type { FillResult } from '../types';
import { type Batch, batchesOf } from './batches';

function stateLeft({ access }: Task, name: string): string | undefined {
  if (access === 'part') return `This part of ${quote(name)} is incomplete: run it again.`;
  return access === 'inPlace'
    ? `${quote(name)} is left incomplete, with only its start.`
    : undefined;
}

function lossWarning(lost: number): string {
  const names = { acl: 'access list', attributes: 'extended attributes or flags' };
  const list = Object.entries(LOSSES)
    .filter(([, flag]) => lost & flag)
    .map(([name]) => names[name as keyof typeof names] ?? name);
  const access = lost & LOSSES.mode ? ', so access is narrower' : '';
  return `The old file's ${list.join(' and ')} could not be kept${access}. --in-place keeps all.`;
}

export class Writer {
  private readonly watcher: Watcher;
  private readonly folders = new MadeFolders();
  private completed = 0;
  private readonly syncedDescriptors = new Set<number | undefined>();

  constructor(
    private readonly plan: Plan,
    private readonly survey: Survey,
    private readonly engine: Engine,
  ) {
    this.watcher = new Watcher(engine, plan.layout.total, plan.watching);
  }

  /** Yields the complete files, a batch at a time. */
  async *run(mostFiles?: number): AsyncGenerator<FillResult[]> {
    const batches = batchesOf(this.plan, this.survey, this.plan.placing.access, mostFiles);
    try {
      for (let next = batches.next(); !next.done; ) {
        const batch = next.value;
        if (this.plan.placing.parents) await this.makeFolders(batch);
        const running = this.watcher.run(batch.request, batch.isLast);
        next = batches.next(); // while the engine works
        const report = await running;
        this.completed += report.outcomes.length;
        if (batch.request.settings.sync) await this.syncNames(batch, report.outcomes.length);
        yield report.outcomes.map((outcome, i) => this.resultOf(batch, i, outcome));
        if (report.failure) throw this.errorOf(batch, report.failure.task, report.failure);
        this.folders.keepAll();
      }
    } catch (error) {
      await this.folders.removeEmpty();
      if (this.watcher.thrown) throw this.watcher.thrown.error;
      if (error instanceof FastfillError || error instanceof AbortError) this.noteCompleted(error);
      throw error;
    }
  }

  /** For each folder among the first `count` tasks, the first task in it. */
  private foldersOf({ first, request }: Batch, count: number): number[] {
    const firsts: number[] = [];
    for (let i = 0; i < count; ) {
      if (request.tasks[i].access === 'writeStream') i++;
      else i = this.plan.layout.folderEnd(first + firsts[firsts.push(i) - 1]) - first;
    }
    return firsts;
  }

  private async makeFolders(batch: Batch): Promise<void> {
    const { pieces, request } = batch;
    for (const i of this.foldersOf(batch, pieces.length)) {
      await explaining(pieces[i].path, 'write', async () => {
        const made = this.folders.makeFor(request.tasks[i].path);
        for (const folder of request.settings.sync ? made : []) await syncFolderOf(folder);
      });
    }
  }

  private async syncNames(batch: Batch, count: number): Promise<void> {
    for (const i of this.foldersOf(batch, count)) {
      const name = batch.pieces[i].path;
      await explaining(name, 'write', () => syncFolderOf(batch.request.tasks[i].path)).catch(
        (error: Error) => {
          appendNote(error, 'The file is complete, but its name may not survive a power cut.');
          throw error;
        },
      );
    }
    for (const [i, { descriptor }] of batch.request.tasks.slice(0, count).entries()) {
      if (descriptor === undefined) continue;
      await explaining(batch.pieces[i].path, 'write', async () => {
        if (!(await fstat(descriptor)).isFile()) return;
        await fsync(descriptor);
        this.syncedDescriptors.add(descriptor);
      });
    }
  }

  private resultOf(
    batch: Batch,
    i: number,
    { seconds, io, allocation, lost }: Outcome,
  ): FillResult {
    const { path: name, content, start, length, seed } = batch.pieces[i];
    const { tasks, settings } = batch.request;
    const { size, warning } = content;
    const synced =
      settings.sync &&
      (tasks[i].access !== 'writeStream' || this.syncedDescriptors.has(tasks[i].descriptor));
    const engine = this.engine.name;
    const result: FillResult = {
      path: name,
      bytes: length,
      seconds,
      engine,
      io,
      allocation,
      synced,
    };
    if (seed !== undefined) result.seed = seed;
    if (content.rows !== undefined && length === size) result.rows = content.rows;
    const { layout } = this.plan;
    const warnings: Text[] = warning !== undefined && start + length === size ? [warning] : [];
    if (lost) warnings.push(lossWarning(lost));
    if (batch.isLast && i === tasks.length - 1) {
      warnings.push(...this.plan.warnings, ...(layout.isSplit ? leftoverWarnings(layout) : []));
    }
    if (warnings.length > 0) result.warning = joinTexts(warnings, ' ').command;
    return result;
  }

  private errorOf(batch: Batch, i: number, failure: NonNullable<Report['failure']>): Error {
    const name = batch.pieces[i].path;
    const error =
      failure.code === 'ECANCELED'
        ? new AbortError(this.plan.watching.signal)
        : systemError(failure, name, 'write');
    const state = failure.opened && stateLeft(batch.request.tasks[i], name);
    if (state) appendNote(error, state);
    return error;
  }

  private noteCompleted(error: FastfillError | AbortError): void {
    const { layout } = this.plan;
    if (!layout.isSet) return;
    error.completed = this.completed;
    const { completed } = this;
    const nameOf = (index: number): string => quote(layout.nameOf(index));
    const names = completed > 1 ? `${nameOf(0)} to ${nameOf(completed - 1)}` : nameOf(0);
    const tally = `Complete: ${grouped(completed)} of ${grouped(layout.count)}, ${names}.`;
    appendNote(error, completed === 0 ? 'No file is complete.' : tally);
  }
}
