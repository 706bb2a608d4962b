// This folder declares and parses options, for both the library and the command. table.ts lists the
// options that belong to no content, and the catalog supplies the others.
//
// This file checks a caller's options against those tables. `{ size: '1KB', line: 'a' }` becomes
// `{ size: { kind: 'bytes', bytes: 1000 }, line: 'a', choice: 'line' }`. An option that would have
// no effect, such as `seed` with `line`, is refused.

import type { Dirent } from 'node:fs';
import { CHOICES, type ContentChecked, MODIFIERS } from '../catalog';
import { type FastfillError, invalidOption, invalidSize } from '../errors';
import { joinTexts, msg, option, type Text } from '../messages';
import { excerpt } from '../printable';
import { nearestName } from '../suggest';
import type { Amount } from '../values/amount';
import { isObject, type Option, type Reading, wrongType } from '../values/option';
import { COMMON, FILE, type JobOptions, LAYOUT, RANGE, READING, WRITING } from './table';

type Parsed = ContentChecked & JobOptions;

/** What has been found that decides how a job can go on after an interruption. */
export interface Findings {
  /** Set if a kept file is known to be wrong. */
  hasWrongFile?: boolean;
  /** Set if a slice of one file is written, which can only be written again. */
  hasPartOfFile?: boolean;
}

/** What a job knows of the other jobs of its job file. All of them share one such object. */
export interface Siblings extends Findings {
  /** The identities of the job file and of all inputs, which no job may replace. */
  protectedFiles: Set<string>;
  /** Whether any of the jobs makes or needs this file. */
  has(path: string): boolean;
  /** For each folder that has been searched for surplus files, its entries that no job has. */
  strangers: Map<string, Dirent[]>;
  /** The folders that have been cleared of temporary files. */
  swept: Set<string>;
}

export interface Options extends Parsed {
  /** The options that are set, with their values as the caller gave them. */
  given: Record<string, unknown>;
  siblings?: Siblings;
  size: Amount;
  /** The name of the option that selects the content, such as `line`. */
  choice: string;
  /** Warnings about values whose spelling may have been meant otherwise. */
  warnings: Text[];
}

type Table = Record<string, Option>;

export const FILE_OPTIONS: Table = {
  ...CHOICES,
  ...MODIFIERS,
  ...FILE,
  ...LAYOUT,
  ...COMMON,
  ...WRITING,
  ...READING,
};
/** A stream writes nothing, so it lets the `root` of a loaded job pass. */
export const STREAM_OPTIONS: Table = {
  ...CHOICES,
  ...MODIFIERS,
  ...COMMON,
  ...RANGE,
  root: FILE.root,
};
const SOURCE_OPTIONS: Table = { ...STREAM_OPTIONS, ...READING, onProgress: FILE.onProgress };
const SHAPING_OPTIONS: Table = {
  ...CHOICES,
  ...MODIFIERS,
  ...LAYOUT,
  size: COMMON.size,
  binary: COMMON.binary,
};
const CHOICE_NAMES = Object.keys(CHOICES);

/** Whether the sizes of the files are drawn from a range, and so depend on the seed. */
export function drawsSizes({
  size,
  split,
}: {
  size?: { kind: string };
  split?: { kind: string };
}): boolean {
  return size?.kind === 'range' || split?.kind === 'range';
}

/** Whether an option decides names or bytes. Those are the options that a job file holds. */
export function isShaping(name: string): boolean {
  return Object.hasOwn(SHAPING_OPTIONS, name) && !SHAPING_OPTIONS[name].shapesNothing;
}

/** Returns the paths of the files that one of the given options names. */
export function pathsOf({ given }: Pick<Options, 'given'>, name: string): string[] {
  const paths: string[] = [];
  FILE_OPTIONS[name].mapPaths?.(given[name], (path) => {
    paths.push(path);
    return path;
  });
  return paths;
}

/** Returns the paths of all files that a job reads. */
export function inputPaths(options: Pick<Options, 'given'>): string[] {
  const names = Object.keys(options.given).filter((name) => name in CHOICES || name in MODIFIERS);
  return names.flatMap((name) => pathsOf(options, name));
}

export function isSet({ count, split }: Parsed): boolean {
  return count !== undefined || split !== undefined;
}

function together(first: string, second: string, remedy: string): FastfillError {
  return invalidOption(msg`${option(first)} and ${option(second)} cannot go together.`, remedy);
}

/** Returns the option that selects the content, or undefined if none was given. */
function chosenContent(parsed: Parsed): string | undefined {
  const named = CHOICE_NAMES.filter((name) => name in parsed);
  // An option can both select a content and modify another one, as `type` does with `columns`.
  const isModifier = (name: string): boolean =>
    named.some((other) => CHOICES[other].takes.includes(name));
  const [chosen, second] = named.filter((name) => !isModifier(name));
  if (second) throw together(chosen, second, 'Choose one content.');
  return chosen;
}

function refuseStrayModifiers(parsed: Parsed, choice: string, isDefault: boolean): void {
  for (const name of Object.keys(parsed)) {
    if (!(name in MODIFIERS) || CHOICES[choice].takes.includes(name)) continue;
    if (name === 'seed' && drawsSizes(parsed)) continue;
    const owners = CHOICE_NAMES.filter(
      (other) => CHOICES[other].help && CHOICES[other].takes.includes(name),
    );
    throw invalidOption(
      msg`${option(name)} does not apply to ${option(choice)}${isDefault ? ', the default' : ''}.`,
      msg`It goes with ${joinTexts(
        owners.map((owner) => option(owner)),
        ', ',
      )}.`,
    );
  }
}

/** People take --encoding for that of the output, which is always UTF-8. */
function refuseEncodingWithoutInput(given: Options['given']): void {
  if (!('encoding' in given) || inputPaths({ given }).length > 0) return;
  throw invalidOption(
    msg`${option('encoding')} does not apply here: it is for an input file, and this job reads none.`,
    'Text is always written as UTF-8. iconv converts it to another encoding, which may change its size.',
  );
}

function refuseRivals(parsed: Parsed, table: Table): void {
  for (const name of Object.keys(parsed)) {
    const rival = table[name].not?.find((other) => other in parsed);
    if (rival) throw together(name, rival, 'Choose one of them.');
  }
}

function unknownOption(name: string, table: Table): FastfillError {
  if (name in RANGE) {
    return invalidOption(
      `There is no option ${excerpt(name)} with a path.`,
      'A range goes with a stream or bytes in memory. For a slice of a file, use part.',
    );
  }
  const belongsElsewhere = name in FILE_OPTIONS || name in STREAM_OPTIONS;
  const meant = belongsElsewhere ? undefined : nearestName(name, Object.keys(table));
  return invalidOption(
    `There is no option ${excerpt(name)} here.`,
    meant && `Did you mean ${meant}?`,
  );
}

/** Converts `header: false` to `noHeader: true`, and likewise for the other negative options. */
export function withoutNegation(name: string, value: unknown, table: Table): [string, unknown] {
  if (typeof value !== 'boolean') return [name, value];
  const negation = `no${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  return negation in table ? [negation, !value] : [name, value];
}

/**
 * Checks each value with its option's `read` function. This is the only place where values are cast
 * from `unknown` to their declared types.
 */
export function parseByTable<Result>(
  given: Array<[string, unknown]>,
  table: Table,
  reading: Reading,
): Result {
  const parsed: Record<string, unknown> = {};
  for (const [name, value] of given) {
    if (value === undefined) continue;
    if (!Object.hasOwn(table, name)) throw unknownOption(name, table);
    const kept = table[name].read(value, name, reading);
    if (kept !== undefined) parsed[name] = kept;
  }
  return parsed as Result;
}

function read(given: unknown, table: Table): Options {
  if (!isObject(given)) throw wrongType('options', 'an object', given);
  const reading: Reading = { binary: given.binary === true, warnings: [] };
  const entries = Object.entries(given).map(([name, value]) => withoutNegation(name, value, table));
  const parsed = parseByTable<Parsed>(entries, table, reading);
  const { size } = parsed;
  if (size === undefined) throw invalidSize('No size was given.', "Pass one, as in '10GB'.");
  refuseRivals(parsed, table);
  const chosen = chosenContent(parsed);
  const choice = chosen ?? CHOICE_NAMES[0];
  const set = Object.fromEntries(entries.filter(([name]) => name in parsed));
  refuseEncodingWithoutInput(set);
  refuseStrayModifiers(parsed, choice, chosen === undefined);
  return { ...parsed, size, choice, warnings: reading.warnings, given: set };
}

export const readFileOptions = (given: unknown): Options => read(given, FILE_OPTIONS);
export const readStreamOptions = (given: unknown): Options => read(given, STREAM_OPTIONS);
export const readSourceOptions = (given: unknown): Options => read(given, SOURCE_OPTIONS);
