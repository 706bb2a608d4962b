// This folder runs jobs on an engine. This file has the steps of every job that writes, in order:
//
//   1. `makePlan` checks the options and reads any input file.
//   2. `layOut` lists the files.
//   3. `preflightWrite` refuses the job if a name is taken or the files would not fit.
//   4. `Writer` hands the files to an engine in batches, and turns its reports into results.
//
// `writeFiles` takes those steps once, for all files. The other modes in src/modes.ts choose the
// files or their size first.
import type { Engine } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { AbortError, appendNote, isOwnError } from '../errors';
import type { Text } from '../messages';
import type { Findings, Options } from '../options/read';
import type { FileList } from '../plan/files';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan, type Plan, type Purpose } from '../plan/plan';
import { quickLengths } from '../preflight/measure';
import { preflightWrite, type Work } from '../preflight/preflight';
import { type Claims, wouldFitInPlace } from '../preflight/space';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Caller, planningSlicer } from './caller';
import { noteCompleted } from './failures';
import { adviseGoingOn, START_AGAIN, wayToGoOn } from './going-on';
import { addWarnings } from './results';
import { warningsAboutFile, warningsAboutJob } from './warnings';
import { type Results, Writer } from './writer';

export interface OneJob {
  /** The path as it was typed, with any {n} and {dir} still in it. */
  path: string;
  options: Options;
  purpose: Purpose;
  /**
   * Set if the job is one of several, none of which may write before all have passed preflight. It
   * holds the space that the earlier jobs will take, and this job adds its own.
   */
  claims?: Claims;
}

/** What is known of a job just before it writes. */
export interface Stage {
  /** The files that are about to be written. */
  work: Work;
  /** All files of the job. */
  files: FileList;
  /** The size in bytes, if the options give it in percent. */
  bytes?: number;
}

/** Saves a job for --save. */
export interface Recorder {
  /** Saves the job before a write, unless the old record must stay true until that has ended. */
  prepare(stage: Stage): Promise<void>;
  /** Saves the job now, if it is not saved like this already. */
  save(stage: Stage): Promise<void>;
}

/** Runs when all files are complete. It may add to the last result, and resolve to a warning. */
export type LastStep = (files: FileList, last: FillResult) => Promise<Text | undefined>;

/** A job that writes files, from its plan to its last result. */
export class Filling {
  readonly writer: Writer;
  /** The jobs of a job file go on with one command, so they share their findings. */
  readonly findings: Findings;
  /** The latest stage. It is set once the job may write. */
  private stage?: Stage;
  private warnings: Text[] = [];

  private constructor(
    readonly job: OneJob,
    readonly plan: Plan,
    readonly engine: Engine,
    readonly caller: Caller,
    readonly recorder?: Recorder,
  ) {
    this.writer = new Writer(engine, caller);
    this.findings = plan.siblings ?? {};
    this.findings.hasPartOfFile ||= plan.placement.access === 'part';
  }

  static async of(job: OneJob, caller: Caller, recorder?: Recorder): Promise<Filling> {
    const engine = selectEngine(job.options.engine);
    const plan = await makePlan(job.path, job.options, 'write');
    return new Filling(job, plan, engine, caller, recorder);
  }

  preflight(files: FileList, range = ownRange(this.plan, files), plan = this.plan): Promise<Work> {
    const slicer = planningSlicer(this.caller, quickLengths(files, range).bytes);
    return preflightWrite(plan, files, range, this.engine, slicer, this.job.claims);
  }

  /**
   * Call this before each write. The first call gives the job's warnings, and the mode's `notes`,
   * which `strict` lets pass.
   */
  async *begin(stage: Stage, notes: Text[] = []): Results {
    const { plan, caller } = this;
    const { files } = stage;
    if (!this.stage) {
      const slicer = new TimeSlicer(caller.signal);
      this.warnings = [...(await warningsAboutJob(plan, files, slicer)), ...notes];
      // A rehearsed job waits at this empty batch, until the other jobs have passed too.
      if (this.job.claims) yield [];
      await this.reportWarnings(files);
    }
    await this.recorder?.prepare(stage);
    this.stage = stage;
  }

  /**
   * Passes on the results of a mode, and ends the job. The last results are held back until
   * `lastSteps` have run, because they carry their warnings and those about the whole job.
   */
  async *complete(batches: Results, lastSteps: Array<LastStep | undefined>): Results {
    let completed = 0;
    let held: FillResult[] = [];
    try {
      for await (const results of this.thenSaving(batches)) {
        completed += results.length;
        if (completed < this.fileCount()) yield results;
        else held = held.concat(results);
      }
      await this.end(held.at(-1), lastSteps);
    } catch (error) {
      if (held.length > 0) yield held;
      this.explain(error, completed + this.writer.unreportedFiles);
      throw error;
    }
    yield held;
  }

  /** A job that has replaced one file has not been saved yet, even if it has failed after that. */
  private async *thenSaving(batches: Results): Results {
    try {
      yield* batches;
    } finally {
      if (this.stage && this.writer.hasMadeFiles) await this.recorder?.save(this.stage);
    }
  }

  private fileCount(): number {
    if (!this.stage) return Infinity;
    const { first, end } = ownRange(this.plan, this.stage.files);
    return end - first;
  }

  private async reportWarnings(files: FileList): Promise<void> {
    const { onWarning } = this.caller;
    const { first, end } = ownRange(this.plan, files);
    if (!onWarning || first === end) return;
    const doubts = [...this.plan.warnings, ...warningsAboutFile(files, first)];
    for (const warning of doubts) await onWarning(warning, 'doubt');
    for (const warning of this.warnings) await onWarning(warning, 'remark');
  }

  private async end(
    last: FillResult | undefined,
    steps: Array<LastStep | undefined>,
  ): Promise<void> {
    if (!last || !this.stage) return;
    addWarnings(last, [...this.warnings, ...this.writer.leftovers.describe()], this.caller);
    for (const step of steps) {
      const warning = await step?.(this.stage.files, last);
      if (warning) addWarnings(last, [warning], this.caller);
    }
  }

  /** Adds to an error what the job leaves behind, and how to go on. */
  private explain(error: unknown, completed: number): void {
    const { plan, stage } = this;
    if (!isOwnError(error)) return;
    if (wouldFitInPlace(error)) adviseGoingOn(error, { force: true, inPlace: true }, this.caller);
    if (!stage) return;
    const { files, bytes } = stage;
    const { options } = this.job;
    const hasFiles = completed > 0 || this.writer.hasMadeFiles;
    if (files.isSet) noteCompleted(error, files.names, ownRange(plan, files).first, completed);
    const drawnSeed = options.seed === undefined ? plan.seed : undefined;
    // If files are left behind, the error must give their seed, or they could never be checked.
    if (drawnSeed !== undefined && hasFiles) {
      error.seed = drawnSeed;
      appendNote(error, `The seed was ${drawnSeed}.`);
    }
    const isCancelledSet = files.isSet && error instanceof AbortError;
    if (!hasFiles && !isCancelledSet && plan.placement.access !== 'part') return;
    let changes = wayToGoOn(error, options.given, this.findings);
    // A size in percent can be kept only by starting again. Its bytes may leave more space free.
    if (bytes !== undefined) {
      changes = files.isSet && completed > 0 ? { ...changes, size: bytes } : START_AGAIN;
    }
    if (drawnSeed !== undefined) changes = { ...changes, seed: drawnSeed };
    adviseGoingOn(error, changes, this.caller);
  }
}

/** The plain mode, which writes all files of a job. */
export async function* writeFiles(filling: Filling): Results {
  const { plan, caller } = filling;
  const files = await layOut(plan, new TimeSlicer(caller.signal));
  const work = await filling.preflight(files);
  yield* filling.begin({ work, files });
  yield* filling.writer.write(work);
}
