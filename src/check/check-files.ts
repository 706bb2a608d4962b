// This folder compares files with the content that the same options would write, for --check,
// --verify and the library's `check`.
//
// An engine does the comparing, and stops at the first wrong byte of a file. That is all that a
// plain --check needs. With --all, damage-finder.ts reads each damaged file again and describes
// every damaged range, such as "4,096 zeros at offset 8,192", and tally.ts adds those up to a
// report.

import type { Engine, Outcome, Task } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { type Batch, nextBatch } from '../job/batches';
import { type Caller, planningSlicer } from '../job/caller';
import type { OneJob } from '../job/fill';
import { groupTasks } from '../job/groups';
import { gentlerSettings } from '../job/retries';
import { type JobSettings, settingsFor } from '../job/settings';
import { Watcher } from '../job/watcher';
import { drawsSizes, isSet, type Options } from '../options/read';
import type { FileList } from '../plan/files';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan, type Plan } from '../plan/plan';
import { inspectForReading } from '../preflight/inspect';
import { quickLengths } from '../preflight/measure';
import { preflightCheck, type Work } from '../preflight/preflight';
import { surplusFiles } from '../preflight/surplus';
import { explaining, systemError } from '../system/failure';
import { openInput } from '../system/input';
import { TimeSlicer } from '../system/wait';
import type { CheckResult } from '../types';
import { compareSource } from './check-source';
import { DamageFinder, type Suspect } from './damage-finder';
import { DeviceReads, type ReadOrigin } from './device-reads';
import { judge } from './judge';
import { Tally, type Verdict } from './tally';
import { bestOf, planVersions } from './versions';

export interface CheckCaller extends Caller {
  /** Called when --verify starts to read. */
  onVerifying?: () => void;
  /** Called when --check or --verify has ended for one job. */
  onVerdict?: (job: OneJob, verdict: Verdict) => Promise<void>;
}

class Checker {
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
      const suspects: Suspect[] = batch.tasks.map((task, i) => {
        const refusal = work.targets.refusalAt(batch.first + i);
        const expectedBytes = this.expectedBytesOf(task);
        const suspect = { file: batch.files[i], task, place, expectedBytes, refusal };
        place += task.length;
        return suspect;
      });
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

  private async compare({
    tasks,
    files,
  }: Pick<Batch, 'tasks' | 'files'>): Promise<{ outcomes: Outcome[]; error?: Error }> {
    const { settings } = this;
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

export async function checkPlanned(
  plan: Plan,
  files: FileList,
  engine: Engine,
  caller: Caller,
): Promise<Verdict & { origin: ReadOrigin }> {
  const range = ownRange(plan, files);
  const slicer = planningSlicer(caller, quickLengths(files, range).bytes);
  const work = await preflightCheck(plan, files, range, slicer);
  const checker = new Checker(work, engine, caller, plan.findsAllDamage);
  const reads = await DeviceReads.start(plan.tuning.io === 'buffered' ? [] : work.volumes.values());
  const verdict = await (plan.findsAllDamage ? checker.findAllDamage() : checker.findFirstFault());
  return { ...verdict, origin: reads.originOf(work.totals.bytes, !checker.usedCache) };
}

export async function checkFiles(path: string, options: Options, caller: Caller): Promise<Verdict> {
  const engine = selectEngine(options.engine);
  const newest = await makePlan(path, options, 'check');
  const versions = await planVersions(newest.recipe, async (recipe) => {
    const plan = { ...newest, recipe };
    return { plan, files: await layOut(plan, new TimeSlicer(caller.signal)) };
  });
  // A stream cannot be read once for each version, so it is compared with all of them at once.
  const target = versions.length > 1 && !isSet(options) ? inspectForReading(path) : undefined;
  if (target?.isStream) {
    const ranges = versions.map(({ files }) => files.fileAt(0));
    return explaining(path, 'check', async () => {
      const input = await openInput(target.path, target.descriptor);
      const job = { ranges, seed: newest.seed, findsAllDamage: newest.findsAllDamage };
      return compareSource(input, job, engine, caller).finally(() => input.destroy());
    });
  }
  const verdicts: Verdict[] = [];
  for (const { plan, files } of versions) {
    const verdict = await checkPlanned(plan, files, engine, caller);
    if (verdict.result.ok) return verdict;
    verdicts.push(verdict);
  }
  return bestOf(verdicts);
}
