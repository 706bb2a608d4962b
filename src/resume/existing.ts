// Finds what stands under each name of a job: by its length for --resume, and by its bytes for
// --repair.
import { existsSync, lstatSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { wrongFiles } from '../check/check-files';
import type { Filling } from '../job/fill';
import { type FileList, type IndexRange, rangesByFolder } from '../plan/files';
import type { Names } from '../plan/names';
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

/** What stands under each name in a range of files. */
export class Existing {
  private readonly states: Uint8Array;

  constructor(
    private readonly range: IndexRange,
    atFirst: number,
  ) {
    this.states = new Uint8Array(range.end - range.first).fill(atFirst);
  }

  set(index: number, state: number): void {
    this.states[index - this.range.first] = state;
  }

  isKept(index: number): boolean {
    return this.states[index - this.range.first] === KEPT;
  }

  /** Whether something has this file's name, but cannot be kept. */
  isInTheWay(index: number): boolean {
    return this.states[index - this.range.first] === IN_THE_WAY;
  }

  /** Returns the indexes, in order, of the files that are kept, or of those that are not. */
  indexes(areKept: boolean): Uint32Array {
    const { first, end } = this.range;
    const indexes = new Uint32Array(end - first);
    let count = 0;
    for (let index = first; index < end; index++) {
      if (this.isKept(index) === areKept) indexes[count++] = index;
    }
    return indexes.subarray(0, count);
  }
}

export async function findByBytes(
  filling: Filling,
  files: FileList,
  range: IndexRange,
): Promise<Existing> {
  const existing = new Existing(range, KEPT);
  for await (const [index, isMissing] of wrongFiles(filling, files)) {
    existing.set(index, isMissing ? MISSING : IN_THE_WAY);
  }
  return existing;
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

export async function findByLength(
  files: FileList,
  range: IndexRange,
  slicer: TimeSlicer,
): Promise<Existing> {
  const { names } = files;
  const existing = new Existing(range, MISSING);

  /** `known` holds the lengths that the second thread has found for these files. */
  const scan = async (share: IndexRange, known?: Float64Array): Promise<void> => {
    for (const { first, end } of rangesByFolder(names, share)) {
      if (slicer.isDue) await slicer.pause();
      if (!known && !existsSync(dirname(names.nameOf(first)))) continue;
      for (let index = first; index < end; index++) {
        if (index % FILES_BETWEEN_PAUSES === 0 && slicer.isDue) await slicer.pause();
        const length = files.lengthOf(index);
        const isKnown = known?.[index - share.first] === length;
        existing.set(index, isKnown ? KEPT : stateOf(names.nameOf(index), length));
      }
    }
  };

  const shareFrom = (first: number): IndexRange => ({
    first: Math.min(first, range.end),
    end: Math.min(first + FILES_IN_A_SHARE, range.end),
  });
  const reader = range.end - range.first >= FEWEST_FOR_TWO_THREADS ? new LengthReader() : undefined;
  try {
    for (let first = range.first; first < range.end; first += 2 * FILES_IN_A_SHARE) {
      const other = shareFrom(first + FILES_IN_A_SHARE);
      // The second thread helps only as long as files are found, and has started after one round.
      const mayHelp = first > range.first && existing.isKept(first - 1);
      const reading = mayHelp ? reader?.read(namesIn(names, other)) : undefined;
      await scan(shareFrom(first));
      await scan(other, await reading);
    }
  } finally {
    await reader?.close();
  }
  return existing;
}
