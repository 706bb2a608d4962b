// Implements --load, which makes or checks every job of a job file.
import type { CheckCaller } from '../check/check-files';
import { appendNote, FastfillError, invalidOption, isOwnError } from '../errors';
import type { OneJob } from '../job/fill';
import { adviseGoingOn, wayToGoOn } from '../job/going-on';
import type { Results } from '../job/writer';
import { enable, flagOf, msg } from '../messages';
import {
  FILE_OPTIONS,
  isShaping,
  type Options,
  parseByTable,
  readFileOptions,
} from '../options/read';
import type { Names } from '../plan/names';
import { type Purpose, refuseOptionsOfOtherPurpose } from '../plan/plan';
import type { Claims } from '../preflight/space';
import { TimeSlicer } from '../system/wait';
import { loadJobFile, type ParsedJob, placeError } from './load';
import { type NamedJob, refuseOverlaps } from './overlaps';

/** A plan holds its input files. Past this much memory, a job is planned again when its turn comes. */
const MOST_MEMORY_FOR_PLANS = 192 << 20;
const KEEP_INSTEAD = msg`Or keep files: ${enable('repair')} keeps the right ones, and ${enable('resume')} those of the right length.`;

export interface JobFile {
  jobFile: string;
  root?: string;
  purpose: Purpose;
  /** The options for all jobs. `encoding` is that of the job file itself. */
  options: Record<string, unknown>;
  /** Warnings about the command line, which are given with the first job. */
  warnings: string[];
}

export interface JobFileCaller extends CheckCaller {
  onJobEnded?: () => void;
}

type Runner = (job: OneJob, caller: CheckCaller) => Results;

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
  constructor(
    private readonly purpose: Purpose,
    private readonly flags: Record<string, unknown>,
    private readonly caller: JobFileCaller,
    private readonly runJob: Runner,
  ) {}

  async *runAll(jobs: ParsedJob[]): Results {
    // A job makes its own refusals before its first write, so a lone one needs no rehearsal.
    const needsRehearsal = this.purpose === 'write' && jobs.length > 1;
    const waiting = needsRehearsal ? await this.rehearse(jobs) : undefined;
    try {
      for (const job of jobs) {
        yield* waiting?.get(job) ?? this.start(job);
        this.caller.onJobEnded?.();
      }
    } catch (error) {
      // The job that failed may have left nothing, but those before it have.
      if (waiting && isOwnError(error))
        adviseGoingOn(error, wayToGoOn(error, this.flags), this.caller);
      throw error;
    }
  }

  /**
   * Runs each job up to its first write, so that every refusal that can be known comes before any
   * write. Resolves to the runs, which wait at that point.
   */
  private async rehearse(jobs: ParsedJob[]): Promise<Map<ParsedJob, Results>> {
    const claims: Claims = new Map();
    const named: NamedJob[] = [];
    const waiting = new Map<ParsedJob, Results>();
    const slicer = new TimeSlicer(this.caller.signal);
    for (const job of jobs) {
      if (slicer.isDue) await slicer.pause();
      const onPassed = (names: Names): unknown => named.push({ ...job, names });
      const run = this.start(job, { claims, onPassed });
      await run.next();
      if (process.memoryUsage.rss() < MOST_MEMORY_FOR_PLANS) waiting.set(job, run);
    }
    await refuseOverlaps(named, slicer);
    return waiting;
  }

  private async *start(parsed: ParsedJob, rehearsal?: OneJob['rehearsal']): Results {
    const { purpose, flags, caller } = this;
    try {
      const options = readFileOptions({ ...parsed.options, ...flags, signal: caller.signal });
      options.warnings.push(...parsed.warnings);
      const job = { path: parsed.path, options, purpose, rehearsal };
      yield* purpose === 'check' ? this.check(job) : this.runJob(job, caller);
    } catch (error) {
      if (
        error instanceof FastfillError &&
        error.code === 'EEXIST' &&
        !flags.resume &&
        !flags.repair
      ) {
        appendNote(error, KEEP_INSTEAD);
      }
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
  const { jobFile, root, purpose } = file;
  const { encoding, ...flags } = file.options;
  refuseFlagsOfOneJob(flags);
  // A fault in a flag is found here, so that it is not blamed on the first job.
  const reading = { binary: false, warnings: [] };
  const given = Object.entries(file.options);
  const parsed = parseByTable<Partial<Options>>(given, FILE_OPTIONS, reading);
  refuseOptionsOfOtherPurpose(parsed, purpose);
  const { signal } = caller;
  const jobs = await loadJobFile(jobFile, { root, encoding: parsed.encoding, signal });
  jobs.at(0)?.warnings.push(...file.warnings);
  yield* new LoadedRun(purpose, flags, caller, runJob).runAll(jobs);
}
