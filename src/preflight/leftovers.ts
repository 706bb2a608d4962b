// Warns about older files whose names fit a set's pattern, but which the job will not replace.
import { existsSync } from 'node:fs';
import { MOST_FILES } from '../options/table';
import type { FileList } from '../plan/files';
import { namesOfSet } from '../plan/names';
import type { Plan } from '../plan/plan';
import { quote } from '../printable';
import type { TimeSlicer } from '../system/wait';
import { surplusFiles } from './surplus';

/** Warns about pieces from an earlier --split, which `cat piece-*` would join to the new ones. */
function leftoverPieceWarnings(pattern: string, count: number): string[] {
  const names = [namesOfSet(pattern, count).nameOf(count)];
  // An earlier run with more or fewer pieces may have used another number of digits in its names.
  for (let other = 1; other <= MOST_FILES; other *= 10) {
    if (String(other).length !== String(count).length)
      names.push(namesOfSet(pattern, other).nameOf(0));
  }
  const left = names.find((name) => existsSync(name));
  if (left === undefined) return [];
  return [`${quote(left)} is left from an earlier run. Remove such pieces before you join these.`];
}

export async function olderFileWarnings(
  plan: Plan,
  files: FileList,
  slicer: TimeSlicer,
): Promise<string[]> {
  const aboutPieces = plan.split ? leftoverPieceWarnings(plan.path, files.names.count) : [];
  if (aboutPieces.length > 0 || !plan.verifies) return aboutPieces;
  for await (const path of surplusFiles(plan, files, slicer)) {
    return [
      `${quote(path)} has a name like those of this set, but is not part of it. It is left alone, but a later check that lists all damage will report it as surplus.`,
    ];
  }
  return [];
}
