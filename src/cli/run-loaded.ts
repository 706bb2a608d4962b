// Runs --load: makes or checks every job of a job file, and prints one total.
import { checkFiles } from '../check/check-files';
import { appendNote, FastfillError, invalidOption, messageOf } from '../errors';
import { rehearse } from '../job/fill';
import { loadJobFile, type ParsedJob, placeError } from '../job-file/load';
import { type NamedJob, refuseOverlaps } from '../job-file/overlaps';
import { addResults } from '../job-file/total';
import { flagOf } from '../messages';
import {
  FILE_OPTIONS,
  isShaping,
  type Options,
  parseByTable,
  readFileOptions,
} from '../options/read';
import { refuseOptionsOfOtherPurpose } from '../plan/plan';
import type { Work } from '../preflight/preflight';
import type { Claims } from '../preflight/space';
import { counted, printable } from '../printable';
import { STDOUT } from '../system/descriptors';
import { now, TimeSlicer } from '../system/wait';
import type { CheckResult } from '../types';
import type { Invocation } from './arguments';
import { checkLoadedAdvice } from './check-again';
import { jsonLine, print } from './output';
import { Reporter } from './reporter';
import { checkSummary, fillSummary, verifySummary } from './summary';

/** A plan holds its input files. Past this much memory, a job is planned again when its turn comes. */
const MOST_MEMORY_FOR_PLANS = 192 << 20;

function refuseFlagsOfOneJob(flags: Record<string, unknown>): void {
  if ('save' in flags) throw invalidOption('--save and --load cannot go together.');
  const shaping = Object.keys(flags).find(isShaping);
  if (shaping === undefined) return;
  throw invalidOption(
    `${flagOf(shaping)} cannot go with --load, because the job file decides the names and bytes.`,
    'Change it in the job file.',
  );
}

class LoadedRun {
  private readonly reporter: Reporter;

  constructor(
    private readonly invocation: Invocation,
    private readonly jobs: ParsedJob[],
    private readonly flags: Record<string, unknown>,
    private readonly signal: AbortSignal,
  ) {
    this.reporter = new Reporter(invocation, signal);
  }

  async fill(): Promise<number> {
    const { invocation, reporter } = this;
    // A job makes its own refusals before its first write, so a lone one needs no rehearsal.
    const rehearsed = this.jobs.length > 1 ? await this.rehearseAll() : undefined;
    for (const job of this.jobs) {
      await this.runJob(job, (options) => reporter.fill(job.path, options, rehearsed?.get(job)));
    }
    const totals = reporter.totals();
    await reporter.tell(fillSummary(invocation.file, { ...totals, jobs: this.jobs.length }));
    if (!this.flags.verify) return 0;
    const advice = checkLoadedAdvice(invocation.file, invocation.root, reporter.hasSurplus);
    await reporter.tell(`${verifySummary(reporter.readBack())} ${advice}`);
    return 0;
  }

  async check(): Promise<number> {
    const { file, json, quiet } = this.invocation;
    const { reporter } = this;
    const started = now();
    let total: CheckResult = { ok: true };
    let wrongJobs = 0;
    for (const job of this.jobs) {
      const result = await this.runJob(job, (options) => this.checkJob(job, options));
      total = addResults(total, result);
      if (!result.ok) wrongJobs++;
    }
    if (json) await print(STDOUT, jsonLine(total));
    const jobs = this.jobs.length;
    if (!total.ok) {
      await reporter.say(`${printable(file)}: faults in ${wrongJobs} of ${counted(jobs, 'job')}\n`);
    } else if (!quiet) {
      const totals = { jobs, bytes: reporter.checkedBytes, seconds: now() - started };
      await reporter.say(checkSummary(file, total, totals));
    }
    return total.ok ? 0 : 1;
  }

  /** Prints the job's faults, if any. A file that cannot be read does not stop the later jobs. */
  private async checkJob({ path }: ParsedJob, options: Options): Promise<CheckResult> {
    try {
      const verdict = await this.reporter.check((caller) => checkFiles(path, options, caller));
      const { result } = verdict;
      if (!result.ok) await this.reporter.reportFaults(path, options, verdict);
      const rightFiles = result.rightFiles ?? Number(result.ok);
      const named = result.ok ? result : { ...result, path: result.path ?? path };
      return options.all ? { ...named, rightFiles } : named;
    } catch (error) {
      if (!(error instanceof FastfillError) || error.badInput) throw error;
      const [cause] = messageOf(error, 'command').split('\n');
      await this.reporter.say(`fastfill: ${printable(cause)}\n`);
      const failed = { ok: false, path: error.path ?? path };
      if (!options.all) return failed;
      const isMissing = error.code === 'ENOENT';
      const tally = isMissing ? { missing: [failed.path], missingFiles: 1 } : { damagedFiles: 1 };
      return { ...failed, damage: [], ...tally };
    }
  }

  /** Makes every refusal that can be known, for all jobs, before the first one is written. */
  private async rehearseAll(): Promise<Map<ParsedJob, Work>> {
    const claims: Claims = new Map();
    const named: NamedJob[] = [];
    const rehearsed = new Map<ParsedJob, Work>();
    const caller = this.reporter.caller();
    const slicer = new TimeSlicer(this.signal);
    for (const job of this.jobs) {
      if (slicer.isDue) await slicer.pause();
      const work = await this.runJob(job, (options) => rehearse(job.path, options, caller, claims));
      named.push({ ...job, names: work.files.names });
      if (process.memoryUsage.rss() < MOST_MEMORY_FOR_PLANS) rehearsed.set(job, work);
    }
    await refuseOverlaps(named, slicer);
    return rehearsed;
  }

  private async runJob<Result>(
    job: ParsedJob,
    action: (options: Options) => Promise<Result>,
  ): Promise<Result> {
    try {
      const options = readFileOptions({ ...job.options, ...this.flags, signal: this.signal });
      options.warnings.push(...job.warnings);
      return await action(options);
    } catch (error) {
      if (error instanceof FastfillError && error.code === 'EEXIST' && !this.flags.resume) {
        appendNote(error, 'Or pass --resume to keep the files that have the right length.');
      }
      throw placeError(error, job.place, Object.keys(this.flags));
    }
  }
}

export async function runLoaded(invocation: Invocation, signal: AbortSignal): Promise<number> {
  const { file, root, check } = invocation;
  const { encoding, ...flags } = invocation.options;
  refuseFlagsOfOneJob(flags);
  // A fault in a flag is found here, so that it is not blamed on the first job.
  const reading = { binary: false, warnings: [] };
  const parsed = parseByTable<Partial<Options>>(
    Object.entries(invocation.options),
    FILE_OPTIONS,
    reading,
  );
  refuseOptionsOfOtherPurpose(parsed, check ? 'check' : 'write');
  const jobs = await loadJobFile(file, { root, encoding: parsed.encoding, signal });
  const run = new LoadedRun(invocation, jobs, flags, signal);
  for (const job of jobs.slice(0, 1)) job.warnings.push(...invocation.warnings);
  return check ? run.check() : run.fill();
}
