// The options that belong to no content. A comment here is what an editor shows.
import { type Checked, flag, integer, type Option, ofType, oneOf, size, text } from './values';

export const MOST_FILES = 10_000_000;
const OFFSET = integer(0, Number.MAX_SAFE_INTEGER);

export interface Progress {
  bytes: number;
  total: number;
}

export const COMMON = {
  /** Also `25%` of the free space, `1000rows`, or with `count` a range such as `1KB..10MB`. */
  size: size(),
  /** Read KB, MB, GB, TB and PB as powers of 1024. */
  binary: flag('count KB to PB in powers of 1024', { group: 'placing' }),
  /** `native` fails rather than fall back. The default is `FASTFILL_ENGINE`, then `auto`. */
  engine: oneOf(['auto', 'native', 'node'], 'auto, native or node', { group: 'tuning' }),
  signal: ofType<AbortSignal>(
    'an AbortSignal',
    (value) => typeof (value as AbortSignal | null)?.addEventListener === 'function',
  ),
};

export const FILE = {
  /** Replace an existing file. */
  force: flag('replace an existing file', { group: 'common', short: 'f' }),
  /** Create missing folders. */
  parents: flag('create missing folders', { group: 'common', short: 'p' }),
  /** Return only when the data and the name are on stable storage. */
  sync: flag('return only when all is on stable storage', { group: 'common' }),
  /** Write straight under the final name. */
  inPlace: flag('write straight under the final name', { group: 'placing' }),
  /** At most this many bytes a second. */
  rate: size('at most this many bytes a second', { group: 'placing' }),
  /** Start although the volume's free space says no. */
  noSpaceCheck: flag('start although the free space says no', { group: 'placing' }),
  /** `direct` bypasses the page cache. */
  io: oneOf(['auto', 'direct', 'buffered'], 'auto, direct or buffered', { group: 'tuning' }),
  bufferSize: size('bytes a write', { group: 'tuning' }),
  threads: integer(1, 256, 'threads that generate and write', { group: 'tuning' }),
  /** Called at the start, about ten times a second, and at the end. Throwing cancels the job. */
  onProgress: ofType<(progress: Progress) => void>(
    'a function',
    (value) => typeof value === 'function',
  ),
};

export const LAYOUT = {
  /** This many files of `size` each, named by `{n}`. */
  count: integer(1, MOST_FILES, 'n files, named by {n}', {
    group: 'common',
    not: ['split', 'part'],
  }),
  /** One content cut into files of this size or range of sizes, named by `{n}`. */
  split: size('cut into files of this size, named by {n}', { group: 'placing', not: ['part'] }),
  /** How sizes are drawn from a range: `log` gives each doubling the same share of files. */
  spread: oneOf(['even', 'log'], 'of sizes from a range like 1KB..10MB: even or log', {
    group: 'placing',
  }),
  /** Makes `{dir}` in the path a balanced tree, with at most this many entries in a folder. */
  fanout: integer(2, MOST_FILES, 'a tree at {dir}, with at most n entries a folder', {
    group: 'placing',
  }),
  /** `K/N`: only the K-th of N slices, written in place. */
  part: text('k/n', 'write only the k-th of n slices of a shared file', { group: 'placing' }),
};

export const RANGE = {
  /** The offset of the first byte. */
  start: OFFSET,
  /** The offset of the last byte, inclusive. */
  end: {
    read: (value, name) => (value === Infinity ? undefined : OFFSET.read(value, name)),
  } as Option<number>,
};

export type JobOptions = Checked<typeof COMMON & typeof FILE & typeof LAYOUT & typeof RANGE>;
