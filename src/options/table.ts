// The options that belong to no content. A comment here is what an editor shows.

import { invalidOption } from '../errors';
import { msg, option } from '../messages';
import { excerpt } from '../printable';
import { parseAmount, parsePieceSize, parsePositiveSize } from './amount';
import type { Size } from './size';
import { warningsAboutRate } from './size-warnings';
import {
  type Checked,
  flag,
  integer,
  isObject,
  type Option,
  ofType,
  oneOf,
  type Reading,
  size,
  toText,
} from './values';

export const MOST_FILES = 10_000_000;
const LARGEST_BUFFER = 256 << 20;
const OFFSET = integer(0, Number.MAX_SAFE_INTEGER);

/** `number` counts from 1. */
export interface JobPart {
  number: number;
  of: number;
}

export interface Progress {
  /** Written or checked so far. */
  bytes: number;
  /**
   * The bytes of the whole job. It is a lower bound, perhaps 0, while a large set is planned, and
   * exact from the job's start on. A size in percent may still change as the volume fills.
   */
  total: number;
}

function isSignal(value: unknown): value is AbortSignal {
  // Not by instanceof: a DOM environment has a class of its own.
  return isObject(value) && typeof value.addEventListener === 'function';
}

function isListener(value: unknown): value is (progress: Progress) => void {
  return typeof value === 'function';
}

function parseRate(rate: Size, name: string, reading: Reading): number {
  const perSecond = String(rate).replace(/\/s(ec)?\s*$/i, '');
  const bytes = parsePositiveSize(perSecond, name, reading);
  reading.warnings.push(...warningsAboutRate(perSecond.trim()));
  return bytes;
}

function parseBufferSize(typed: Size, name: string, reading: Reading): number {
  const bytes = parsePositiveSize(typed, name, reading);
  if (bytes <= LARGEST_BUFFER) return bytes;
  throw invalidOption(msg`${option(name)} is past the limit of 256 MiB.`);
}

const part: Option<string, JobPart> = {
  placeholder: 'k/n',
  help: 'only the k-th of n slices of a file, or runs of a set',
  group: 'placing',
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

const lastOffset: Option<number> = {
  read: (value, name, reading) =>
    value === Infinity ? undefined : OFFSET.read(value, name, reading),
};

export const COMMON = {
  /** Also `25%` of the free space, `1000rows`, or with `count` a range such as `1KB..10MB`. */
  size: size((typed, _name, reading) => parseAmount(typed, reading)),
  /** Read KB, MB, GB, TB and PB as powers of 1024. */
  binary: flag('count KB to PB in powers of 1024', { group: 'placing' }),
  /** A warning that is known before the first byte is an error instead, `ERR_STRICT`. */
  strict: flag('refuse what would get a warning', { group: 'placing' }),
  /** `native` fails rather than fall back. The default is `FASTFILL_ENGINE`, then `auto`. */
  engine: oneOf(['auto', 'native', 'node'], 'auto, native or node', { group: 'tuning' }),
  /** Aborting it cancels the job. */
  signal: ofType('an AbortSignal', isSignal),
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
  rate: size(parseRate, 'at most this many bytes a second', { group: 'placing' }),
  /** Start although the volume's free space says no. */
  noSpaceCheck: flag('start although the free space says no', { group: 'placing' }),
  /** `direct` bypasses the page cache. */
  io: oneOf(['auto', 'direct', 'buffered'], 'auto, direct or buffered', { group: 'tuning' }),
  /** Bytes in one write, rounded up to 4 KiB. */
  bufferSize: size(parseBufferSize, 'bytes a write', { group: 'tuning' }),
  /** Threads that generate and write, or small files made at once. */
  threads: integer(1, 256, 'threads that generate and write', { group: 'tuning' }),
  /** Called at the start, about ten times a second, and at the end. Throwing cancels the job. */
  onProgress: ofType('a function', isListener),
};

export const LAYOUT = {
  /** This many files of `size` each, named by `{n}`. */
  count: integer(1, MOST_FILES, 'n files, named by {n}', {
    group: 'common',
    not: ['split'],
  }),
  /** One content cut into files of this size, range of sizes or number of rows, named by `{n}`. */
  split: size(parsePieceSize, 'cut into files of so many bytes or rows, named by {n}', {
    group: 'placing',
  }),
  /** How sizes are drawn from a range: `log` gives each doubling as many files. */
  spread: oneOf(['even', 'log'], 'of sizes from a range like 1KB..10MB: even or log', {
    group: 'placing',
  }),
  /** Makes `{dir}` in the path a balanced tree, with at most this many entries in a folder. */
  fanout: integer(2, MOST_FILES, 'a tree at {dir}, with at most n entries a folder', {
    group: 'placing',
  }),
  /** `K/N`: only the K-th of N slices of a file, written in place, or of N runs of a set's files. */
  part,
};

export const WRITING = {
  /** Write, flush, and check all from the device. Rejects with `ERR_VERIFY_FAILED` and a `report`. */
  verify: flag('write, flush, then check all from the device', { group: 'common' }),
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
