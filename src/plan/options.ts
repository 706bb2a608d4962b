// Checks each option by itself. What goes together is judged in combinations.ts.
import { types } from 'node:util';
import { type FastfillError, invalidOption, invalidSize } from '../errors';
import { excerpt, grouped } from '../printable';
import type { CommonFields, ContentFields, FileFields, LayoutFields, RangeFields } from '../types';
import { parseSize } from './size';

type PathOption = 'lineFile' | 'rawFile' | 'words';

/** Options that have passed: nothing is false, and paths are strings. */
export type Options = Omit<ContentFields, PathOption> &
  Partial<Record<PathOption, string>> &
  FileFields &
  LayoutFields &
  RangeFields;

export const MOST_FILES = 10_000_000;

/** Returns the value to keep, or throws. */
type Rule = (value: unknown, name: string) => unknown;
type Rules<Fields> = Record<keyof Fields, Rule>;

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

function describe(value: unknown): string {
  if (typeof value === 'string') return excerpt(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'symbol') return 'a symbol';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

function wrongType(name: string, expected: string, value: unknown): FastfillError {
  return invalidOption(`Expected ${expected} for ${name}, but received ${describe(value)}.`);
}

function ofType(expected: string, passes: (value: unknown) => boolean): Rule {
  return (value, name) => {
    if (!passes(value)) throw wrongType(name, expected, value);
    return value;
  };
}

function flag(value: unknown, name: string): true | undefined {
  if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
  return value || undefined;
}

function text(value: unknown, name: string): string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
  if (!value.isWellFormed()) throw wrongType(name, 'text without half a surrogate pair', value);
  return value;
}

export function toPath(value: unknown, name: string): string {
  if (typeof value === 'object' && value instanceof URL) {
    try {
      return toPath((require('node:url') as typeof import('node:url')).fileURLToPath(value), name);
    } catch {
      throw wrongType(name, 'a path or a file URL', value.href);
    }
  }
  if (typeof value !== 'string' || value === '' || value.includes('\0')) {
    throw wrongType(name, 'a path', value);
  }
  return text(value, name);
}

function oneOf(...choices: string[]): Rule {
  const expected = `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  return (value, name) => {
    if (!choices.includes(value as string)) throw wrongType(flagOf(name), expected, value);
    return value;
  };
}

function integer(least: number, most: number = Number.MAX_SAFE_INTEGER, label = flagOf): Rule {
  return (value, name) => {
    if (typeof value !== 'number') throw wrongType(name, 'a number', value);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw wrongType(label(name), `a whole number from ${least} to ${grouped(most)}`, value);
  };
}

function percentage(value: unknown, name: string): number {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (value >= 0 && value <= 100) return value;
  throw wrongType(flagOf(name), 'a percentage from 0 to 100', value);
}

const size = ofType('a number, bigint or string', (value) =>
  ['number', 'bigint', 'string'].includes(typeof value),
);
const offset = integer(0, Number.MAX_SAFE_INTEGER, String);

const COMMON_RULES: Rules<ContentFields & CommonFields> = {
  size,
  binary: flag,
  engine: oneOf('auto', 'native', 'node'),
  signal: ofType(
    'an AbortSignal',
    (value) => typeof (value as AbortSignal | null)?.addEventListener === 'function',
  ),
  reserve: flag,
  sparse: flag,
  zeros: flag,
  line: text,
  lineFile: toPath,
  text,
  hex: text,
  rawFile: toPath,
  bytes: ofType('a Uint8Array', types.isUint8Array),
  random: flag,
  randomText: flag,
  records: flag,
  sequence: flag,
  seed: text,
  compressible: percentage,
  dedupe: percentage,
  alphabet: text,
  width: integer(1),
  maxNumber: integer(1),
  words: toPath,
  distinct: integer(1),
  eol: oneOf('lf', 'crlf'),
  tail: oneOf('cut', 'pad', 'drop'),
  encoding: text,
};

const FILE_RULES: Rules<ContentFields & FileFields & LayoutFields> = {
  ...COMMON_RULES,
  force: flag,
  inPlace: flag,
  sync: flag,
  parents: flag,
  noSpaceCheck: flag,
  rate: size,
  io: oneOf('auto', 'direct', 'buffered'),
  bufferSize: size,
  threads: integer(1, 256),
  onProgress: ofType('a function', (value) => typeof value === 'function'),
  part: text,
  count: integer(1, MOST_FILES),
  split: size,
};

const STREAM_RULES: Rules<ContentFields & CommonFields & RangeFields> = {
  ...COMMON_RULES,
  start: offset,
  end: (value, name) => (value === Infinity ? undefined : offset(value, name)),
};

function read(given: unknown, rules: Record<string, Rule>): Options {
  if (typeof given !== 'object' || given === null) throw wrongType('options', 'an object', given);
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name))
      throw invalidOption(`There is no option ${excerpt(name)} here.`);
    const kept = rules[name](value, name);
    if (kept !== undefined) options[name] = kept;
  }
  if (options.size === undefined)
    throw invalidSize('No size was given.', "Pass one, as in '10GB'.");
  return options as unknown as Options;
}

export function readFileOptions(given: unknown): Options {
  return read(given, FILE_RULES);
}

export function readStreamOptions(given: unknown): Options {
  return read(given, STREAM_RULES);
}

/** The bytes of an option that takes a size, and that makes no sense at 0. */
export function positiveSize(name: 'split' | 'rate' | 'bufferSize', options: Options): number {
  const bytes = parseSize(options[name] ?? 0, options);
  if (bytes === 0) throw invalidOption(`${flagOf(name)} must be at least 1 byte.`);
  return bytes;
}
