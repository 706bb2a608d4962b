// A plan's files: which range of which content goes under which name. A list holds nothing for
// each file, and works any of them out when asked.
import type { Fitted } from '../content/content';
import type { Names } from './names';

export interface PlannedFile {
  path: string;
  content: Fitted;
  /** Where in the content it starts. */
  start: number;
  length: number;
  /** Where in the file it goes. */
  position: number;
  seed?: string;
  /** Set if it is a range of whole lines. */
  rows?: number;
}

/** The files from `first` to before `end`. */
export interface IndexRange {
  first: number;
  end: number;
}

export interface Totals {
  bytes: number;
  /** At least the length of the longest file. */
  longest: number;
}

export interface FileList {
  names: Names;
  isSet: boolean;
  fileAt(index: number): PlannedFile;
  /** Cheaper than `fileAt`. */
  lengthOf(index: number): number;
  /** Undefined if that takes a look at every file. */
  quickTotals(range: IndexRange): Totals | undefined;
  /** Where there are no quick totals: no file is shorter than this. */
  shortest?: number;
  /** Set if quick totals do not show that every file can be made. Throws if this one cannot. */
  refuseMisfit?(index: number): void;
}
