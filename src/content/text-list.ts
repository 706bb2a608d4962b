// A list of words or values, which may have millions of entries. A string for each would take ten
// times the memory of the file, so the list keeps the file's bytes, and makes a batch of strings at a time.
import type { Steps } from './steps';
import { LF } from './text-file';

const BYTES_IN_A_BATCH = 64 << 10;
const ENTRIES_IN_A_BATCH = 8192;

export interface TextList {
  count: number;
  /** Each call starts again from the first entry. */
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
 * The lines that are not blank. `inspect` sees each batch, with the count so far, and may throw to
 * enforce a limit before the rest is looked at.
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
