// Gathers what the jobs of one job file must know of each other.
import { readFileOptions, type Siblings } from '../options/read';
import { identityOf } from '../system/fs';
import { TimeSlicer } from '../system/wait';
import { type ParsedJob, placeError } from './load';
import { type NamedJob, NameIndex, nameKeyOf } from './name-index';
import { namesOfJob } from './overlaps';

export function siblingsOf(jobFile: string, jobs: ParsedJob[], index: NameIndex): Siblings {
  const sources = [...new Set([jobFile, ...jobs.flatMap(({ inputs }) => inputs)])];
  const sourceKeys = new Set(sources.map(nameKeyOf));
  return {
    protectedFiles: new Set(sources.map(identityOf).filter((identity) => identity !== undefined)),
    has: (path) => index.makerOf(path) !== undefined || sourceKeys.has(nameKeyOf(path)),
    strangers: new Map(),
    swept: new Set(),
  };
}

/** Lists the names of all jobs, so that each can tell the others' files from surplus ones. */
export async function indexNames(jobs: ParsedJob[], signal?: AbortSignal): Promise<NameIndex> {
  const named: NamedJob[] = [];
  const slicer = new TimeSlicer(signal);
  for (const { path, options, place } of jobs) {
    if (slicer.isDue) await slicer.pause();
    const names = await namesOfJob(path, readFileOptions({ ...options, signal })).catch((error) => {
      throw placeError(error, place);
    });
    named.push({ path, names, place });
  }
  return new NameIndex(named);
}
