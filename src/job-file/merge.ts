// Puts a job that is being saved among those that its job file has already.
import { resolve } from 'node:path';
import type { Stage } from '../job/fill';
import { readFileOptions } from '../options/read';
import { namesOfSet, singleName } from '../plan/names';
import { quote } from '../printable';
import { withSlashes } from '../system/paths';
import type { SavedJob } from './format';
import { Loader } from './load';
import { type NamedJob, NameIndex, nameKeyOf } from './name-index';
import { clashError, clashOf, namesOfJob } from './overlaps';
import type { PlacedJob } from './parse';

/** Returns the start of a path, up to where a mark may be. */
function fixedStartOf(path: string): string {
  return nameKeyOf(path).split('{')[0];
}

/** Resolves to undefined if the job cannot be loaded. That is not the new job's fault. */
async function named(placed: PlacedJob, loader: Loader): Promise<NamedJob | undefined> {
  try {
    const { path, options, place } = await loader.load(placed);
    return { path, place, names: await namesOfJob(path, readFileOptions(options)) };
  } catch {
    return undefined;
  }
}

/** Refuses a job with which --load would refuse the whole file. `path` is absolute. */
async function refuseClash(
  path: string,
  { work, files }: Stage,
  others: PlacedJob[],
  home: string,
): Promise<void> {
  const { plan } = work;
  const names = files.isSet ? namesOfSet(path, files.names.count, plan.fanout) : singleName(path);
  const own = { path, names, place: `Cannot save ${quote(plan.path)}` };
  const start = fixedStartOf(path);
  const loader = new Loader({ home });
  const rivals: NamedJob[] = [];
  for (const placed of others) {
    // Loading a job reads its inputs, so only those are loaded whose paths start alike.
    const otherStart = fixedStartOf(resolve(home, placed.job.path));
    const mayClash = start.startsWith(otherStart) || otherStart.startsWith(start);
    const rival = mayClash && (await named(placed, loader));
    if (rival) rivals.push(rival);
  }
  const clash = rivals.length > 0 && clashOf(own, new NameIndex(rivals));
  if (clash) throw clashError(clash);
  // One of the new files may also stand where another job needs a folder.
  const index = new NameIndex([own]);
  for (const rival of rivals) {
    const name = clashOf(rival, index)?.name;
    if (name !== undefined) throw clashError({ job: own, name, rival });
  }
}

/** A job of the same path is replaced, but keeps its comment. `home` is the job file's folder. */
export async function withJob(
  old: PlacedJob[],
  job: SavedJob,
  stage: Stage,
  home: string,
): Promise<SavedJob[]> {
  const placeOf = ({ path }: SavedJob): string => resolve(home, withSlashes(path));
  const path = placeOf(job);
  const jobs = old.map((placed) => placed.job);
  const index = jobs.findIndex((other) => placeOf(other) === path);
  await refuseClash(
    path,
    stage,
    old.filter((_, i) => i !== index),
    home,
  );
  return index < 0 ? [...jobs, job] : jobs.with(index, { comment: jobs[index].comment, ...job });
}
