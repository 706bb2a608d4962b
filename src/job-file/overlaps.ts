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

/** Only the folders of a set's first and last file are compared, and of a large set only those files. */
export function clashOf(job: NamedJob, index: NameIndex): Clash | undefined {
  const { names } = job;
  for (const name of new Set([names.nameOf(0), names.nameOf(names.count - 1)])) {
    for (let path = nameKeyOf(name); path !== dirname(path); path = dirname(path)) {
      const rival = index.makerOf(path, job);
      if (rival) return { job, name, rival };
    }
  }
  for (let i = 1; i < names.count - 1 && names.count <= LARGEST_SET_COMPARED_WHOLE; i++) {
    const rival = index.makerOf(names.nameOf(i), job);
    if (rival) return { job, name: names.nameOf(i), rival };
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
