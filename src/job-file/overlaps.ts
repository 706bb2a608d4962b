// Finds jobs that get in each other's way: by making the same file, or a file where the other needs
// a folder. The later job would otherwise fail, or replace the earlier one's file, half-way
// through.
import { dirname, resolve } from 'node:path';
import { invalidJobFile } from '../errors';
import { FOLDER_MARK, type Names, NUMBER_MARK } from '../plan/names';
import { quote } from '../printable';
import { isWindows } from '../system/paths';
import type { TimeSlicer } from '../system/wait';

export interface NamedJob {
  /** The path with any {n} and {dir} still in it. */
  path: string;
  names: Names;
  place: string;
}

function keyOf(path: string): string {
  return isWindows ? resolve(path).toLowerCase() : resolve(path);
}

/** Returns a function that says whether a set has a file with a given key. */
function memberTest({ path, names }: NamedJob): (key: string) => boolean {
  const pattern = keyOf(path);
  const [beforeAnyMark] = pattern.split(NUMBER_MARK)[0].split(FOLDER_MARK);
  // Only {dir} has a varying length, and it comes before the last {n}.
  const lengthAfterNumber = pattern.length - pattern.lastIndexOf(NUMBER_MARK) - NUMBER_MARK.length;
  const digits = String(names.count).length;
  return (key) => {
    if (!key.startsWith(beforeAnyMark)) return false;
    const numberEnd = key.length - lengthAfterNumber;
    const number = Number(key.slice(numberEnd - digits, numberEnd));
    const isInSet = Number.isInteger(number) && number >= 1 && number <= names.count;
    return isInSet && keyOf(names.nameOf(number - 1)) === key;
  };
}

function* selfAndFolders(key: string): Generator<string> {
  for (let path = key; path !== dirname(path); path = dirname(path)) yield path;
}

/** Of a set, only the first and the last name are compared with the other jobs. */
export async function refuseOverlaps(jobs: NamedJob[], slicer: TimeSlicer): Promise<void> {
  const singles = new Map<string, NamedJob>();
  for (const job of jobs.toReversed()) {
    if (job.names.count === 1) singles.set(keyOf(job.names.nameOf(0)), job);
  }
  const sets = jobs.filter(({ names }) => names.count > 1);
  const tests = sets.map(memberTest);

  await slicer.forEach(0, jobs.length, (index) => {
    const job = jobs[index];
    for (const name of new Set([job.names.nameOf(0), job.names.nameOf(job.names.count - 1)])) {
      for (const key of selfAndFolders(keyOf(name))) {
        const other = singles.get(key) ?? job;
        const rival = other !== job ? other : sets.find((set, i) => set !== job && tests[i](key));
        if (!rival) continue;
        throw invalidJobFile(
          `${job.place}: ${quote(name)} clashes with a file of another job.`,
          `The other is ${rival.place}.`,
        );
      }
    }
  });
}
