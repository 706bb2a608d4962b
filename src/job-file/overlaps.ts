// Finds jobs that get in each other's way: by making the same file, or a file where the other needs
// a folder. The later job would otherwise fail, or replace the earlier one's file, half-way
// through.
import { dirname } from 'node:path';
import { invalidJobFile } from '../errors';
import type { Options } from '../options/read';
import { layOut } from '../plan/lay-out';
import { type Names, namesOfSet, singleName } from '../plan/names';
import { makePlan } from '../plan/plan';
import { quote } from '../printable';
import { TimeSlicer } from '../system/wait';
import { type NamedJob, type NameIndex, nameKeyOf } from './name-index';

const LARGEST_SET_COMPARED_WHOLE = 10_000;

interface Clash {
  job: NamedJob;
  name: string;
  rival: NamedJob;
}

/** Only the number of a split's pieces depends on the content, so no other job is planned. */
export async function namesOfJob(path: string, options: Options): Promise<Names> {
  const { count, split, fanout, signal } = options;
  if (count !== undefined) return namesOfSet(path, count, fanout);
  if (split === undefined) return singleName(path);
  const plan = await makePlan(path, options, 'write');
  return (await layOut(plan, new TimeSlicer(signal))).names;
}

/** Of a large set, only the first and the last name are compared with the other jobs. */
export function clashOf(job: NamedJob, index: NameIndex): Clash | undefined {
  const { names } = job;
  const step = names.count <= LARGEST_SET_COMPARED_WHOLE ? 1 : names.count - 1;
  const compared = new Set<string>();
  for (let i = 0; i < names.count; i += step) {
    const name = names.nameOf(i);
    // The parent of the topmost folder is that folder itself, which ends this loop.
    for (let path = nameKeyOf(name); !compared.has(path); path = dirname(path)) {
      compared.add(path);
      const rival = index.makerOf(path, job);
      if (rival) return { job, name, rival };
    }
  }
  return undefined;
}

export function clashError({ job, name, rival }: Clash): Error {
  return invalidJobFile(
    `${job.place}: ${quote(name)} clashes with a file of another job.`,
    `The other is ${rival.place}.`,
  );
}

export async function refuseClashes(index: NameIndex, signal?: AbortSignal): Promise<void> {
  // Of two jobs that clash, the later one is blamed.
  const jobs = index.jobs.toReversed();
  await new TimeSlicer(signal).forEach(0, jobs.length, (i) => {
    const clash = clashOf(jobs[i], index);
    if (clash) throw clashError(clash);
  });
}
