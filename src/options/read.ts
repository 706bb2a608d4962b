// Parses a caller's options, once, by the tables. One that would have no effect is refused.

import { CHOICES, type ContentChecked, MODIFIERS } from '../catalog/list';
import { type FastfillError, invalidOption, invalidSize } from '../errors';
import { joinTexts, msg, option, type Text } from '../messages';
import { excerpt } from '../printable';
import { nearestName } from '../suggest';
import type { Amount } from './amount';
import { COMMON, FILE, type JobOptions, LAYOUT, RANGE, READING, WRITING } from './table';
import { isObject, type Option, type Reading, wrongType } from './values';

type Parsed = ContentChecked & JobOptions;

export interface Options extends Parsed {
  size: Amount;
  /** The option that chose the content. */
  choice: string;
  /** About how values were spelled. */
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
export const STREAM_OPTIONS: Table = { ...CHOICES, ...MODIFIERS, ...COMMON, ...RANGE };
const SOURCE_OPTIONS: Table = { ...STREAM_OPTIONS, ...READING, onProgress: FILE.onProgress };
const CHOICE_NAMES = Object.keys(CHOICES);

/** Whether the sizes of the files come from the seed. */
export function drawsSizes({
  size,
  split,
}: {
  size?: { kind: string };
  split?: { kind: string };
}): boolean {
  return size?.kind === 'range' || split?.kind === 'range';
}

export function isSet({ count, split }: Parsed): boolean {
  return count !== undefined || split !== undefined;
}

function together(first: string, second: string, remedy: string): FastfillError {
  return invalidOption(msg`${option(first)} and ${option(second)} cannot go together.`, remedy);
}

/** Undefined if no option chooses one. */
function chosenContent(parsed: Parsed): string | undefined {
  const named = CHOICE_NAMES.filter((name) => name in parsed);
  // `type` chooses a content by itself, but only modifies `columns`.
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

/** `header: false` is `noHeader: true`. */
function withoutNegation(name: string, value: unknown, table: Table): [string, unknown] {
  if (typeof value !== 'boolean') return [name, value];
  const negation = `no${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  return negation in table ? [negation, !value] : [name, value];
}

/** The one place where values pass from `unknown` to the types that their options declare. */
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
  refuseStrayModifiers(parsed, choice, chosen === undefined);
  return { ...parsed, size, choice, warnings: reading.warnings };
}

export const readFileOptions = (given: unknown): Options => read(given, FILE_OPTIONS);
export const readStreamOptions = (given: unknown): Options => read(given, STREAM_OPTIONS);
export const readSourceOptions = (given: unknown): Options => read(given, SOURCE_OPTIONS);
