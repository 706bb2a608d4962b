// Finds the warnings that are known before a job writes its first byte.
import { existsSync } from 'node:fs';
import { refuseWarnings } from '../errors';
import type { Text } from '../messages';
import { MOST_FILES } from '../options/table';
import type { FileList } from '../plan/files';
import { ownRange, SMALLEST_UNIT } from '../plan/lay-out';
import { namesOfSet } from '../plan/names';
import type { Plan } from '../plan/plan';
import { surplusFiles } from '../preflight/surplus';
import { counted, quote } from '../printable';
import type { TimeSlicer } from '../system/wait';

/** Warns about pieces from an earlier --split, which `cat piece-*` would join to the new ones. */
function leftoverPieceWarnings({ path: pattern, siblings }: Plan, count: number): string[] {
  const names = [namesOfSet(pattern, count).nameOf(count)];
  // An earlier run with more or fewer pieces may have used another number of digits in its names.
  for (let other = 1; other <= MOST_FILES; other *= 10) {
    if (String(other).length !== String(count).length)
      names.push(namesOfSet(pattern, other).nameOf(0));
  }
  const left = names.find((name) => existsSync(name) && !siblings?.has(name));
  if (left === undefined) return [];
  return [`${quote(left)} is left from an earlier run. Remove such pieces before you join these.`];
}

/** Warns about older files whose names fit a set's pattern, but which the job will not replace. */
async function olderFileWarnings(
  plan: Plan,
  files: FileList,
  slicer: TimeSlicer,
): Promise<string[]> {
  const aboutPieces = plan.split ? leftoverPieceWarnings(plan, files.names.count) : [];
  if (aboutPieces.length > 0 || !plan.verifies) return aboutPieces;
  for await (const path of surplusFiles(plan, files, slicer)) {
    return [
      `${quote(path)} has a name like those of this set, but is not part of it. It is left alone, but a later check that lists all damage will report it as surplus.`,
    ];
  }
  return [];
}

/** A set's part without files needs no warning, because its summary says so. */
function emptyPartWarnings({ part, path }: Plan, files: FileList): Text[] {
  if (!part || files.isSet) return [];
  const { length, content } = files.fileAt(0);
  if (length > 0 || content.size === 0) return [];
  const mostParts = Math.ceil(content.size / SMALLEST_UNIT);
  return [
    `Part ${part.number}/${part.of} of ${quote(path)} is empty, so it writes no byte. Parts meet at multiples of ${SMALLEST_UNIT >> 10} KiB, and so this size is enough for only ${counted(mostParts, 'part')}. The other parts still make the whole file.`,
  ];
}

export function warningsAboutFile(files: FileList, index: number): Text[] {
  const { warning } = files.fileAt(index).content;
  return warning ? [warning] : [];
}

/**
 * Resolves to the warnings about the whole job. With `strict`, it throws the first one instead, or
 * the first warning about one of the files.
 */
export async function warningsAboutJob(
  plan: Plan,
  files: FileList,
  slicer: TimeSlicer,
): Promise<Text[]> {
  const warnings = [
    ...plan.warnings,
    ...emptyPartWarnings(plan, files),
    ...(await olderFileWarnings(plan, files, slicer)),
  ];
  if (!plan.isStrict) return warnings;
  refuseWarnings(warnings);
  const { first, end } = ownRange(plan, files);
  // The pieces of a split share one content, and so one warning.
  const last = plan.count === undefined ? Math.min(end, first + 1) : end;
  await slicer.forEach(first, last, (index) => refuseWarnings(warningsAboutFile(files, index)));
  return warnings;
}
