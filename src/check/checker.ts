// Has an engine compare the files of a job that has passed preflight, batch by batch.
import type { Engine, Outcome, Task } from '../engine/engine';
import { type Batch, nextBatch } from '../job/batches';
import type { Caller } from '../job/caller';
import { groupTasks } from '../job/groups';
import { gentlerSettings } from '../job/retries';
import { type JobSettings, settingsFor } from '../job/settings';
import { Watcher } from '../job/watcher';
import { drawsSizes } from '../options/read';
import type { Work } from '../preflight/preflight';
import { surplusFiles } from '../preflight/surplus';
import { codeOf, isShortage, type SystemFailure, systemError } from '../system/failure';
import { TimeSlicer } from '../system/wait';
import type { CheckResult } from '../types';
import { DamageFinder, type Suspect } from './damage-finder';
import { judge } from './judge';
import { Tally, type Verdict } from './tally';

/** Whether a read failed for a reason that a right file could have too. */
function saysNothingOfBytes(error: SystemFailure): boolean {
  return isShortage(error) || ['EACCES', 'EPERM', 'EBUSY'].includes(codeOf(error));
}

export class Checker {
  private readonly watcher: Watcher;
  private settings: JobSettings;
  /** Whether the engine has reported that it read any file through the page cache. */
  usedCache = false;

  constructor(
    private readonly work: Work,
    private readonly engine: Engine,
    private readonly caller: Caller,
    keepsGoing: boolean,
  ) {
    this.settings = { ...settingsFor(work, 'check'), keepsGoing };
    this.watcher = new Watcher(engine, caller);
    this.watcher.total = work.totals.bytes;
  }

  async findFirstFault(): Promise<Verdict> {
    let rightBytes = 0;
    for await (const batch of this.batches()) {
      const { outcomes, error } = await this.compare(batch);
      for (const [i, outcome] of outcomes.entries()) {
        const result = this.judge(batch.tasks[i], outcome);
        rightBytes += outcome.difference ?? batch.tasks[i].length;
        if (result.ok) continue;
        const named = this.work.files.isSet ? { ...result, path: batch.files[i].path } : result;
        const isFirstFile = batch.first + i === this.work.range.first;
        const suggestsOtherJob = isFirstFile && this.mayBeOfOtherSeed(result);
        return { result: named, suggestsOtherJob, rightBytes };
      }
      if (error) throw error;
    }
    this.watcher.announceEnd();
    return { result: { ok: true } };
  }

  // Runs --all. The engine checks at full speed, and each file with a fault is then examined
  // closely.
  async findAllDamage(): Promise<Verdict> {
    const { work, engine, watcher } = this;
    const filesInSet = work.files.isSet ? work.range.end - work.range.first : undefined;
    const tally = new Tally(work.totals.bytes, filesInSet);
    const finder = new DamageFinder(work, engine, watcher, tally, this.settings.bufferSize);
    let place = 0;
    for await (const batch of this.batches()) {
      const suspects = this.suspectsOf(batch, place);
      for (const { length } of batch.tasks) place += length;
      const outcomes = await this.compareFiles(suspects);
      for (const suspect of suspects) {
        const outcome = outcomes.get(suspect);
        if (suspect.refusal) finder.noteUnreadable(suspect, suspect.refusal);
        else if (!outcome) await finder.examineStream(suspect, this.caller.signal);
        else if (!this.judge(suspect.task, outcome).ok) await finder.examineFile(suspect, outcome);
      }
    }
    await this.findSurplus(tally);
    watcher.announceEnd();
    return tally.verdict();
  }

  /** Yields the index of each file that is not right, and whether it is missing. */
  async *findWrongFiles(): AsyncGenerator<[index: number, isMissing: boolean]> {
    for await (const batch of this.batches()) {
      const suspects = this.suspectsOf(batch, 0);
      const outcomes = await this.compareFiles(suspects);
      for (const [i, suspect] of suspects.entries()) {
        let outcome = outcomes.get(suspect);
        const error = outcome?.faults?.find((fault) => fault.error)?.error;
        if (error && saysNothingOfBytes(error)) outcome = await this.compareAlone(suspect);
        if (outcome && this.judge(suspect.task, outcome).ok) continue;
        yield [batch.first + i, error !== undefined && codeOf(error) === 'ENOENT'];
      }
    }
  }

  /** `firstPlace` is the offset of the batch's first byte among all bytes of the check. */
  private suspectsOf(batch: Batch, firstPlace: number): Suspect[] {
    let place = firstPlace;
    return batch.tasks.map((task, i) => {
      const refusal = this.work.targets.refusalAt(batch.first + i);
      const expectedBytes = this.expectedBytesOf(task);
      const suspect = { file: batch.files[i], task, place, expectedBytes, refusal };
      place += task.length;
      return suspect;
    });
  }

  /** Rejects if the file cannot be read, although no other file takes memory or descriptors. */
  private async compareAlone({ task, file }: Suspect): Promise<Outcome> {
    const settings = { ...this.settings, keepsGoing: false };
    const { outcomes, error } = await this.compare({ tasks: [task], files: [file] }, settings);
    if (error) throw error;
    return outcomes[0];
  }

  /**
   * Whether a fault looks like a wrong seed: the very first byte differs, or a drawn length does.
   */
  private mayBeOfOtherSeed({ offset, expectedBytes, actualBytes }: CheckResult): boolean {
    const { plan } = this.work;
    if (plan.seed === undefined || actualBytes === 0) return false;
    return offset === 0 || (drawsSizes(plan) && expectedBytes !== undefined);
  }

  private async *batches(): AsyncGenerator<Batch> {
    const { range } = this.work;
    for (let next = range.first; next < range.end; ) {
      const batch = await nextBatch(this.work, 'read', next);
      yield batch;
      next = batch.end;
    }
  }

  /**
   * Lets the engine compare the regular files. Streams are left out, since they cannot be read
   * twice.
   */
  private async compareFiles(suspects: Suspect[]): Promise<Map<Suspect, Outcome>> {
    const readable = suspects.filter(({ task, refusal }) => task.access === 'read' && !refusal);
    const { outcomes, error } = await this.compare({
      tasks: readable.map(({ task }) => task),
      files: readable.map(({ file }) => file),
    });
    if (error) throw error;
    return new Map(readable.map((suspect, i) => [suspect, outcomes[i]]));
  }

  private async compare(
    { tasks, files }: Pick<Batch, 'tasks' | 'files'>,
    settings = this.settings,
  ): Promise<{ outcomes: Outcome[]; error?: Error }> {
    const request = { tasks, groups: groupTasks(tasks, settings), settings };
    const report = await this.watcher.run(request, false);
    const { outcomes, failure } = report;
    if (this.watcher.thrown || failure?.code === 'ECANCELED') this.watcher.throwIfCancelled();
    this.usedCache ||= outcomes.some(({ io }) => io === 'buffered');
    const gentler = gentlerSettings({ ...request, report });
    if (gentler) {
      this.settings = gentler;
      const done = outcomes.length;
      const rest = await this.compare({ tasks: tasks.slice(done), files: files.slice(done) });
      return { ...rest, outcomes: [...outcomes, ...rest.outcomes] };
    }
    return {
      outcomes,
      error: failure && systemError(failure, files[failure.task]?.path ?? '-', 'check'),
    };
  }

  /** Returns the length that the file should have. With --part, that is the whole file's length. */
  private expectedBytesOf(task: Task): number {
    const isPartOfFile = this.work.plan.placement.access === 'part' && task.access === 'read';
    return isPartOfFile ? task.content.size : task.position + task.length;
  }

  private judge(task: Task, { difference, fileLength }: Outcome): CheckResult {
    const { position, length } = task;
    const expectedBytes = this.expectedBytesOf(task);
    return judge({
      position,
      end: position + length,
      expectedBytes,
      difference,
      actualBytes: fileLength,
    });
  }

  private async findSurplus(tally: Tally): Promise<void> {
    const { plan, files } = this.work;
    for await (const path of surplusFiles(plan, files, new TimeSlicer(this.caller.signal))) {
      // With --verify, an older file is listed, but does not make the job fail.
      if (!plan.verifies) tally.noteFault({ path });
      tally.addSurplus(path);
    }
  }
}
