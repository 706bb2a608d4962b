// A list of words or values, which may have millions of entries. A string for each entry would take
// ten times the memory of the file. So the list keeps the file's bytes, and creates the strings one
// batch at a time.
import type { Steps } from './steps';
import { LF } from './text-file';

const BYTES_IN_A_BATCH = 64 << 10;
const ENTRIES_IN_A_BATCH = 8192;

export interface TextList {
  count: number;
  /** Gives all entries in batches. Each call starts again from the first entry. */
  batches(): Iterable<string[]>;
}

export function listOf(entries: string[]): TextList {
  return {
    count: entries.length,
    *batches(): Iterable<string[]> {
      for (let at = 0; at < entries.length; at += ENTRIES_IN_A_BATCH) {
        yield entries.slice(at, at + ENTRIES_IN_A_BATCH);
      }
    },
  };
}

function* batchesOfLines(lines: Buffer): Iterable<string[]> {
  for (let start = 0, end = 0; start < lines.length; start = end) {
    end = lines.indexOf(LF, start + BYTES_IN_A_BATCH) + 1 || lines.length;
    const batch = lines.toString('utf8', start, end).split('\n');
    yield batch.filter((line) => line.trim() !== '');
  }
}

/**
 * Makes a list of the lines that are not blank. `inspect` is called with each batch and the number
 * of lines so far. It may throw, to enforce a limit before the rest is read.
 */
export function* listOfLines(
  lines: Buffer,
  inspect: (batch: string[], count: number) => void,
): Steps<TextList> {
  let count = 0;
  for (const batch of batchesOfLines(lines)) {
    count += batch.length;
    inspect(batch, count);
    yield;
  }
  return { count, batches: () => batchesOfLines(lines) };
}
