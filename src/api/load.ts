import { loadJobFile } from '../job-file/load';
import { parseByTable } from '../options/read';
import { absolutePath } from '../system/paths';
import type { LoadedJob, LoadOptions, Path } from '../types';
import { file, isObject, type Option, text, toPath, wrongType } from '../values/option';

const LOADING: Record<keyof LoadOptions, Option> = { root: file(''), encoding: text('name', '') };

/**
 * Reads a job file. Each job is ready for `check`, and for `fill` or, if it has `count` or `split`,
 * for `fillMany`. Under its own path, a job writes only inside the root.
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
  // The options have passed the same checks as those of a call.
  return jobs.map(({ path, options }) => ({ path, options }) as unknown as LoadedJob);
}
