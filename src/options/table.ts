// The options that belong to no content. Editors show the comment above each one to users.

import { invalidOption } from '../errors';
import { msg, option } from '../messages';
import { excerpt } from '../printable';
import { parseAmount, parsePieceSize, parsePositiveSize } from '../values/amount';
import {
  type Checked,
  file,
  flag,
  integer,
  isObject,
  type Option,
  ofType,
  oneOf,
  type Path,
  percentage,
  type Reading,
  size,
  toPath,
  toText,
} from '../values/option';
import { parseRate } from '../values/rate';
import type { Size } from '../values/size';

export const MOST_FILES = 10_000_000;
const LAST_GENERATION = 1000;
const LARGEST_BUFFER = 256 << 20;
const OFFSET = integer(0, Number.MAX_SAFE_INTEGER);

/** The value of --part, such as 2/4. `number` counts from 1. */
export interface JobPart {
  number: number;
  of: number;
}

export interface Progress {
  /** The bytes written or checked so far. */
  bytes: number;
  /**
   * The bytes of the whole job. While a large set is still being planned, this is a lower bound,
   * which may be 0. After that it is exact, except that a size in percent may change as the volume
   * fills.
   */
  total: number;
}

function isSignal(value: unknown): value is AbortSignal {
  // instanceof would fail in a DOM test environment, which has its own AbortSignal class.
  return isObject(value) && typeof value.addEventListener === 'function';
}

function isListener(value: unknown): value is (progress: Progress) => void {
  return typeof value === 'function';
}

function parseBufferSize(typed: Size, name: string, reading: Reading): number {
  const bytes = parsePositiveSize(typed, name, reading);
  if (bytes <= LARGEST_BUFFER) return bytes;
  throw invalidOption(msg`${option(name)} is past the limit of 256 MiB.`);
}

const part: Option<string, JobPart> = {
  placeholder: 'k/n',
  help: 'make only part k of n, of a file or a set',
  group: 'placing',
  shapesNothing: true,
  read(value, name) {
    const typed = toText(value, name);
    const found = /^\s*(\d{1,15})\s*\/\s*(\d{1,15})\s*$/.exec(typed);
    const parsed = { number: Number(found?.[1]), of: Number(found?.[2]) };
    if (parsed.number >= 1 && parsed.number <= parsed.of) return parsed;
    throw invalidOption(
      msg`Expected K/N with K from 1 to N for ${option(name)}, but received ${excerpt(typed)}.`,
      'The first of four parts is 1/4.',
    );
  },
};

const root: Option<Path, string> = { read: toPath };

const lastOffset: Option<number> = {
  read: (value, name, reading) =>
    value === Infinity ? undefined : OFFSET.read(value, name, reading),
};

export const COMMON = {
  /**
   * The size, such as `10GB`. It may also be `25%` of the free space, a level of the volume such as
   * `85%used` or `100MBfree`, `1000rows`, or, with `count`, a range such as `1KB..10MB`.
   */
  size: size((typed, _name, reading) => parseAmount(typed, reading)),
  /** Read KB, MB, GB, TB and PB as powers of 1024. */
  binary: flag('count KB to PB in powers of 1024', { group: 'placing' }),
  /** Turn any warning that is known before the first write into an error, `ERR_STRICT`. */
  strict: flag('treat a warning as an error', { group: 'placing' }),
  /**
   * The engine to use. `native` fails if the addon is missing, where `auto` falls back to `node`.
   * The default is the variable `FASTFILL_ENGINE`, or else `auto`.
   */
  engine: oneOf(['auto', 'native', 'node'], 'auto, native (the C++ addon) or node', {
    group: 'tuning',
  }),
  /** Aborting this signal cancels the job. */
  signal: ofType('an AbortSignal', isSignal),
};

export const FILE = {
  /** Replace an existing file. */
  force: flag('replace an existing file', { group: 'common', short: 'f' }),
  /** Create missing folders. */
  parents: flag('create missing folders', { group: 'common', short: 'p' }),
  /** Return only when the data and the name are on stable storage. */
  sync: flag('wait until the data is safe on the device', { group: 'common' }),
  /** Write directly under the final name, instead of naming the file when it is complete. */
  inPlace: flag('write under the final name from the start', { group: 'placing' }),
  /**
   * Write only inside this folder, and through no link below it. The path is not changed.
   * `loadJobs` gives each job its root.
   */
  root,
  /** Write at most this much a second, such as `10MB` or `100lines`. Lines are written whole. */
  rate: size(parseRate, 'write this much a second, as 10MB or 100lines', { group: 'placing' }),
  /** Start even if the volume reports too little free space. */
  noSpaceCheck: flag('start even if the volume seems too small', { group: 'placing' }),
  /** How to write and read: `direct` bypasses the page cache, and `buffered` uses it. */
  io: oneOf(['auto', 'direct', 'buffered'], 'auto, direct (bypass the cache) or buffered', {
    group: 'tuning',
  }),
  /** The number of bytes in one write. It is rounded up to a multiple of 4 KiB. */
  bufferSize: size(parseBufferSize, 'the number of bytes in one write', { group: 'tuning' }),
  /** The most files, writes or reads at once. By default, the job finds what the storage needs. */
  threads: integer(1, 256, 'at most n files, writes or reads at once', { group: 'tuning' }),
  /** Called at the start, about ten times a second, and at the end. Throwing cancels the job. */
  onProgress: ofType('a function', isListener),
};

export const LAYOUT = {
  /** Make this many files of `size` each. `{n}` in the path becomes each file's number. */
  count: integer(1, MOST_FILES, 'make n files; {n} in the name is their number', {
    group: 'common',
    not: ['split'],
  }),
  /**
   * Cut one content into files of this size, range of sizes or number of rows. `{n}` in the path
   * becomes each file's number.
   */
  split: size(parsePieceSize, 'cut into files of this size, numbered by {n}', {
    group: 'placing',
  }),
  /** How sizes are drawn from a range. With `log`, 1 to 2 KB is as likely as 1 to 2 MB. */
  spread: oneOf(['even', 'log'], 'how sizes are chosen from a range: even or log', {
    group: 'placing',
  }),
  /**
   * Replace `{dir}` in the path with a balanced tree that has at most this many entries in a
   * folder.
   */
  fanout: integer(2, MOST_FILES, 'make {dir} a tree, with n entries per folder', {
    group: 'placing',
  }),
  /**
   * With `count`: the set after `generation - 1` rounds of change, as for testing backups. In each
   * round, some files get a new seed, and with a range of sizes a new size.
   */
  generation: integer(1, LAST_GENERATION, 'the set after n - 1 rounds of change', {
    group: 'placing',
  }),
  /** The chance in percent that a file changes in one round of `generation`. The default is 5. */
  churn: percentage("a file's chance to change in a round (default 5)", { group: 'placing' }),
  /**
   * `K/N` does only the K-th of N shares of the job: a slice of one file, which is written in
   * place, or some of the files of a set.
   */
  part,
};

export const WRITING = {
  /**
   * Write, flush, and then check every byte from the device. Damage rejects with
   * `ERR_VERIFY_FAILED`, and the error has a `report`.
   */
  verify: flag('write the file, then read it back and check it', { group: 'common' }),
  /** Record the job, with its seed, in this job file before the first byte. `loadJobs` reads it. */
  save: file('record the job in a job file, for --load', { group: 'placing' }),
  /** Keep each file that exists with the right length, and make the others. */
  resume: flag('make only the files that are missing', { group: 'placing' }),
  /** Read each file that exists. Keep it if it is right, and make the others, as `force` would. */
  repair: flag('make only the files that are missing or wrong', { group: 'placing' }),
};

export const READING = {
  /** Read to the end, past every difference and read error, and report all damage. */
  all: flag('with --check: read to the end, and list all damage', { group: 'common' }),
};

export const RANGE = {
  /** The offset of the first byte. */
  start: OFFSET,
  /** The offset of the last byte, inclusive. */
  end: lastOffset,
};

export type JobOptions = Checked<
  typeof COMMON & typeof FILE & typeof LAYOUT & typeof RANGE & typeof WRITING & typeof READING
>;
