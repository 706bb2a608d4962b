// For --resume: finds the files that are complete already.
import { existsSync, lstatSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { FastfillError } from '../errors';
import { enable, msg } from '../messages';
import { type FileList, type IndexRange, rangesByFolder } from '../plan/files';
import type { Names } from '../plan/names';
import { counted, grouped, quote } from '../printable';
import { IF_PRESENT } from '../system/fs';
import type { TimeSlicer } from '../system/wait';
import { LengthReader } from './length-reader';

const MISSING = 0;
const KEPT = 1;
const IN_THE_WAY = 2;
/** Reading the clock takes a tenth of the time of a stat, so it is done only now and then. */
const FILES_BETWEEN_PAUSES = 64;
/** For a large set, two threads take shares of this many files in turn. */
const FILES_IN_A_SHARE = 2048;
const FEWEST_FOR_TWO_THREADS = 16_384;

export interface Run extends IndexRange {
  isKept: boolean;
}

/** What stands under each name of a job that is resumed. */
export interface Existing {
  keptFiles: number;
  keptBytes: number;
  /** Divides a range into runs of files that are all kept, or all still to be written. */
  runsIn(range: IndexRange): Generator<Run>;
  /** Whether something has this file's name, but cannot be kept. */
  isInTheWay(index: number): boolean;
}

function stateOf(name: string, length: number): number {
  try {
    const entry = lstatSync(name, IF_PRESENT);
    if (!entry) return MISSING;
    const found = entry.isSymbolicLink() ? statSync(name) : entry;
    return found.size === length && found.isFile() ? KEPT : IN_THE_WAY;
  } catch {
    // Preflight inspects such a name, and reports the error.
    return IN_THE_WAY;
  }
}

function namesIn(names: Names, { first, end }: IndexRange): string[] {
  return Array.from({ length: end - first }, (_, i) => names.nameOf(first + i));
}

export async function findExisting(
  files: FileList,
  range: IndexRange,
  slicer: TimeSlicer,
): Promise<Existing> {
  const { names } = files;
  const states = new Uint8Array(range.end - range.first);
  const isKept = (index: number): boolean => states[index - range.first] === KEPT;
  let keptFiles = 0;
  let keptBytes = 0;

  /** `known` holds the lengths that the second thread has found for these files. */
  const scan = async (share: IndexRange, known?: Float64Array): Promise<void> => {
    for (const { first, end } of rangesByFolder(names, share)) {
      if (slicer.isDue) await slicer.pause();
      if (!known && !existsSync(dirname(names.nameOf(first)))) continue;
      for (let index = first; index < end; index++) {
        if (index % FILES_BETWEEN_PAUSES === 0 && slicer.isDue) await slicer.pause();
        const length = files.lengthOf(index);
        const isKnown = known?.[index - share.first] === length;
        states[index - range.first] = isKnown ? KEPT : stateOf(names.nameOf(index), length);
        if (!isKept(index)) continue;
        keptFiles++;
        keptBytes += length;
      }
    }
  };

  const shareFrom = (first: number): IndexRange => ({
    first: Math.min(first, range.end),
    end: Math.min(first + FILES_IN_A_SHARE, range.end),
  });
  const reader = states.length >= FEWEST_FOR_TWO_THREADS ? new LengthReader() : undefined;
  try {
    for (let first = range.first; first < range.end; first += 2 * FILES_IN_A_SHARE) {
      const other = shareFrom(first + FILES_IN_A_SHARE);
      // The second thread helps only as long as files are found, and has started after one round.
      const mayHelp = first > range.first && isKept(first - 1);
      const reading = mayHelp ? reader?.read(namesIn(names, other)) : undefined;
      await scan(shareFrom(first));
      await scan(other, await reading);
    }
  } finally {
    await reader?.close();
  }
  return {
    keptFiles,
    keptBytes,
    isInTheWay: (index) => states[index - range.first] === IN_THE_WAY,
    *runsIn({ first, end }) {
      for (let next = first + 1; next <= end; next++) {
        if (next < end && isKept(next) === isKept(first)) continue;
        yield { first, end: next, isKept: isKept(first) };
        first = next;
      }
    },
  };
}

export function wrongLength(name: string, old: Stats, length: number): FastfillError {
  const cause = `Cannot keep ${quote(name)}: it has the wrong length, ${counted(old.size, 'byte')} instead of ${grouped(length)} (EEXIST).`;
  const message = msg`${cause}\nPass ${enable('force')} to replace it. The files of the right length are still kept.`;
  return new FastfillError('EEXIST', message, { syscall: 'open', path: name });
}
