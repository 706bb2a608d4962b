// Implements --load, which makes or checks every job of a job file.
import { parse } from 'node:path';
import type { CheckCaller } from '../check/check-files';
import { appendNote, FastfillError, invalidJobFile, invalidOption, isOwnError } from '../errors';
import type { OneJob } from '../job/fill';
import { adviseGoingOn, wayToGoOn } from '../job/going-on';
import type { Results } from '../job/writer';
import { enable, msg, option, type Text } from '../messages';
import {
  FILE_OPTIONS,
  isShaping,
  type Options,
  parseByTable,
  readFileOptions,
  type Siblings,
  withoutNegation,
} from '../options/read';
import { type Purpose, refuseOptionsOfOtherPurpose } from '../plan/plan';
import type { Claims } from '../preflight/space';
import { quote } from '../printable';
import { TimeSlicer } from '../system/wait';
import { loadJobFile, type ParsedJob, placeError } from './load';
import type { NameIndex } from './name-index';
import { refuseClashes } from './overlaps';
import { indexNames, siblingsOf } from './siblings';

/** A plan holds its input files. Past this much memory, a job is planned again when its turn comes. */
const MOST_MEMORY_FOR_PLANS = 192 << 20;
const LOADING = { command: '--load', library: 'a job file' };
const KEEP_INSTEAD = msg`Or keep files: ${enable('repair')} keeps the right ones, and ${enable('resume')} those of the right length.`;

export interface JobFile {
  jobFile: string;
  purpose: Purpose;
  /** The options for all jobs. `root` and `encoding` are about the job file itself. */
  options: Record<string, unknown>;
  /** Warnings about the command line, which are given with the first job. */
  warnings: Text[];
}

export interface JobFileCaller extends CheckCaller {
  onJobEnded?: () => void;
}

type Runner = (job: OneJob, caller: CheckCaller) => Results;

function refuseFlagsOfOneJob(flags: Partial<Options>): void {
  if ('save' in flags)
    throw invalidOption(msg`${option('save')} and ${LOADING} cannot go together.`);
  const shaping = Object.keys(flags).find(isShaping);
  if (shaping === undefined) return;
  throw invalidOption(
    msg`${option(shaping)} cannot go with ${LOADING}, because the job file decides the names and bytes.`,
    'Change it in the job file.',
  );
}

function refuseAbsolutePath({ path, needsRoot }: ParsedJob): void {
  if (!needsRoot) return;
  throw invalidJobFile(
    `Cannot write ${quote(path)} from a job file: its path is absolute.`,
    msg`Pass ${option('root')} with a folder, and it is written below that. With the root ${quote(parse(path).root || '/')}, it stays where it is.`,
  );
}

class LoadedRun {
  constructor(
    private readonly purpose: Purpose,
    private readonly flags: Record<string, unknown>,
    private readonly siblings: Siblings,
    private readonly caller: JobFileCaller,
    private readonly runJob: Runner,
  ) {}

  async *runAll(jobs: ParsedJob[], index: NameIndex): Results {
    // A job makes its own refusals before its first write, so a lone one needs no rehearsal.
    const needsRehearsal = this.purpose === 'write' && jobs.length > 1;
    const waiting = needsRehearsal ? await this.rehearse(jobs) : undefined;
    if (waiting) await refuseClashes(index, this.caller.signal);
    try {
      for (const job of jobs) {
        yield* waiting?.get(job) ?? this.start(job);
        this.caller.onJobEnded?.();
      }
    } catch (error) {
      // The job that failed may have left nothing, but those before it have.
      if (waiting && isOwnError(error))
        adviseGoingOn(error, wayToGoOn(error, this.flags, this.siblings), this.caller);
      throw error;
    }
  }

  /**
   * Runs each job up to its first write, so that every refusal that can be known comes before any
   * write. Resolves to the runs, which wait at that point.
   */
  private async rehearse(jobs: ParsedJob[]): Promise<Map<ParsedJob, Results>> {
    const claims: Claims = new Map();
    const waiting = new Map<ParsedJob, Results>();
    const slicer = new TimeSlicer(this.caller.signal);
    for (const job of jobs) {
      if (slicer.isDue) await slicer.pause();
      const run = this.start(job, claims);
      await run.next();
      if (process.memoryUsage.rss() < MOST_MEMORY_FOR_PLANS) waiting.set(job, run);
    }
    return waiting;
  }

  private async *start(parsed: ParsedJob, claims?: Claims): Results {
    const { purpose, flags, siblings, caller } = this;
    try {
      const options = readFileOptions({ ...parsed.options, ...flags, signal: caller.signal });
      options.warnings.push(...parsed.warnings);
      if (purpose === 'write') refuseAbsolutePath(parsed);
      const job = { path: parsed.path, options: { ...options, siblings }, purpose, claims };
      yield* purpose === 'check' ? this.check(job) : this.runJob(job, caller);
    } catch (error) {
      const isTaken = error instanceof FastfillError && error.code === 'EEXIST';
      if (isTaken && !flags.resume && !flags.repair) appendNote(error, KEEP_INSTEAD);
      throw placeError(error, parsed.place, Object.keys(flags));
    }
  }

  /** A file that cannot be read counts as a fault, and does not stop the later jobs. */
  private async *check(job: OneJob): Results {
    try {
      yield* this.runJob(job, this.caller);
    } catch (error) {
      if (!(error instanceof FastfillError) || error.badInput) throw error;
      const result = { ok: false, path: error.path ?? job.path };
      await this.caller.onVerdict?.(job, { result, error });
    }
  }
}

/** `runJob` runs each of the jobs. */
export async function* runJobFile(file: JobFile, caller: JobFileCaller, runJob: Runner): Results {
  const { jobFile, purpose } = file;
  // A fault in a flag is found here, so that it is not blamed on the first job.
  const given = Object.entries(file.options).map(([name, value]) =>
    withoutNegation(name, value, FILE_OPTIONS),
  );
  const reading = { binary: false, warnings: [] };
  const { root, encoding, ...parsed } = parseByTable<Partial<Options>>(
    given,
    FILE_OPTIONS,
    reading,
  );
  refuseFlagsOfOneJob(parsed);
  refuseOptionsOfOtherPurpose(parsed, purpose);
  const { signal } = caller;
  const jobs = await loadJobFile(jobFile, { root, encoding, signal });
  jobs.at(0)?.warnings.push(...file.warnings);
  const index = await indexNames(jobs, signal);
  const flags = Object.fromEntries(given.filter(([name]) => name in parsed));
  const run = new LoadedRun(purpose, flags, siblingsOf(jobFile, jobs, index), caller, runJob);
  yield* run.runAll(jobs, index);
}
