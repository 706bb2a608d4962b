import type { CheckCaller } from '../check/check-files';
import { type Caller, libraryCaller } from '../job/caller';
import { loadJobFile, placeError } from '../job-file/load';
import { nameKeyOf } from '../job-file/name-index';
import type { JobFile } from '../job-file/run';
import { addVerdict } from '../job-file/total';
import { runJob } from '../modes';
import { FILE_OPTIONS, type Options, parseByTable } from '../options/read';
import type { Purpose } from '../plan/plan';
import { overwritesSource } from '../preflight/confinement';
import { absolutePath } from '../system/paths';
import type {
  CheckJobsOptions,
  CheckResult,
  FillJobsOptions,
  FillResult,
  LoadedJob,
  LoadOptions,
  Path,
} from '../types';
import { file, isObject, type Option, text, toPath, wrongType } from '../values/option';
import { collect } from './fill';

const LOADING: Record<keyof LoadOptions, Option> = { root: file(''), encoding: text('name', '') };

/**
 * Reads a job file. Each job is ready for `check`, and for `fill` or, if it has `count` or `split`,
 * for `fillMany`. A job's options have its `root`, outside which it never writes.
 *
 * @example for (const { path, options } of await loadJobs('jobs.json')) await check(path, options);
 */
export async function loadJobs(jobFile: Path, options: LoadOptions = {}): Promise<LoadedJob[]> {
  if (!isObject(options)) throw wrongType('options', 'an object', options);
  const reading = { binary: false, warnings: [] };
  const settings = parseByTable<{ root?: string; encoding?: string }>(
    Object.entries(options),
    LOADING,
    reading,
  );
  const name = toPath(jobFile, 'the job file');
  // With absolute paths, the jobs stay the same after a change of the working folder.
  const root = settings.root && absolutePath(settings.root);
  const jobs = await loadJobFile(name === '-' ? name : absolutePath(name), { ...settings, root });
  for (const { path, place } of jobs) {
    if (nameKeyOf(path) === nameKeyOf(name)) throw placeError(overwritesSource(path), place);
  }
  // The options have passed the same checks as those of a call.
  return jobs.map(({ path, options }) => ({ path, options }) as unknown as LoadedJob);
}

function start(jobFile: Path, options: unknown, purpose: Purpose): [JobFile, Caller] {
  if (!isObject(options)) throw wrongType('options', 'an object', options);
  const { signal, onProgress } = options;
  const callbacks = Object.entries({ signal, onProgress });
  const parsed = parseByTable<Options>(callbacks, FILE_OPTIONS, { binary: false, warnings: [] });
  const name = toPath(jobFile, 'the job file');
  return [{ jobFile: name, purpose, options, warnings: [] }, libraryCaller(parsed)];
}

/**
 * Makes every job of a job file, as `--load` does. All are checked before the first write.
 *
 * @example await fillJobs('fixtures/jobs.json', { repair: true });
 */
export async function fillJobs(
  jobFile: Path,
  options: FillJobsOptions = {},
): Promise<FillResult[]> {
  return collect(runJob(...start(jobFile, options, 'write')));
}

/**
 * Checks every job of a job file, as `--load --check` does, and gives one report for all.
 *
 * @example const { ok, missing } = await checkJobs('tree.json', { root: '/restore', all: true });
 */
export async function checkJobs(
  jobFile: Path,
  options: CheckJobsOptions = {},
): Promise<CheckResult> {
  const [jobs, caller] = start(jobFile, options, 'check');
  let total: CheckResult = { ok: true };
  const onVerdict: CheckCaller['onVerdict'] = async (job, verdict) => {
    total = addVerdict(total, job, verdict);
  };
  await collect(runJob(jobs, { ...caller, onVerdict }));
  return total;
}
