// The list of a plan's files, which says which bytes of which content go under each name. A list
// stores nothing for each file, but computes a file when it is asked, so memory stays flat for
// millions of files.
import type { Fitted } from '../content/content';
import type { Names } from './names';

export interface PlannedFile {
  path: string;
  content: Fitted;
  /** The offset in the content of the first byte to write. */
  start: number;
  length: number;
  /** The offset in the file at which that byte goes. It is 0 except with --part. */
  position: number;
  seed?: string;
  /** The number of lines, if the file is a piece made of whole lines. */
  rows?: number;
}

/** A range of file indexes, counted from 0. `end` is exclusive. */
export interface IndexRange {
  first: number;
  end: number;
}

export interface Totals {
  bytes: number;
  /** No file is longer than this. */
  longest: number;
}

export interface FileList {
  names: Names;
  isSet: boolean;
  fileAt(index: number): PlannedFile;
  /** The length of one file. This is faster than `fileAt`. */
  lengthOf(index: number): number;
  /** The seed of one file. A list has this function only if each file has a seed of its own. */
  seedOf?(index: number): string | undefined;
  /** The totals of a range of files, or undefined if that would mean computing every file. */
  quickTotals(range: IndexRange): Totals | undefined;
  /** No file is shorter than this. It gives a lower bound where there are no quick totals. */
  shortest?: number;
  /**
   * Throws if one file cannot have its size. A list has this function only if its files can fail
   * one by one.
   */
  refuseMisfit?(index: number): void;
  /** A list has this function if its names have been looked at already. It spares a second look. */
  mayExist?(index: number): boolean;
}

/** Divides a range of files into one range for each folder. */
export function* rangesByFolder(names: Names, range: IndexRange): Generator<IndexRange> {
  for (let first = range.first; first < range.end; ) {
    const end = Math.min(names.folderEnd(first), range.end);
    yield { first, end };
    first = end;
  }
}
