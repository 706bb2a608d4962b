// Checks a caller's options against the tables. One that would have no effect is refused.

import { CHOICES, type ContentChecked, MODIFIERS } from '../content/list';
import { type FastfillError, invalidOption, invalidSize } from '../errors';
import { flagOf } from '../messages';
import { excerpt } from '../printable';
import { nearestName } from '../suggest';
import type { Size } from './size';
import { COMMON, FILE, type JobOptions, LAYOUT, RANGE } from './table';
import { type Option, wrongType } from './values';

interface Derived {
  size: Size;
  /** The option that chose the content. */
  choice: string;
  /** Whether the size or the split is a range. */
  drawsSizes: boolean;
}

export type Options = ContentChecked & JobOptions & Derived;

type Table = Record<string, Option>;

export const FILE_OPTIONS: Table = { ...CHOICES, ...MODIFIERS, ...FILE, ...LAYOUT, ...COMMON };
const STREAM_OPTIONS: Table = { ...CHOICES, ...MODIFIERS, ...COMMON, ...RANGE };
const CHOICE_NAMES = Object.keys(CHOICES);

function together(first: string, second: string, remedy: string): FastfillError {
  return invalidOption(`${flagOf(first)} and ${flagOf(second)} cannot go together.`, remedy);
}

function chooseContent(given: Record<string, unknown>): string {
  const named = CHOICE_NAMES.filter((name) => name in given);
  const [chosen, second] = named.filter(
    (name) => !named.some((other) => CHOICES[other].takes.includes(name)),
  );
  if (second) throw together(chosen, second, 'Choose one content.');
  const choice = chosen ?? CHOICE_NAMES[0];
  for (const name of Object.keys(given)) {
    if (!(name in MODIFIERS) || CHOICES[choice].takes.includes(name)) continue;
    if (name === 'seed' && given.drawsSizes) continue;
    const owners = CHOICE_NAMES.filter(
      (other) => CHOICES[other].help && CHOICES[other].takes.includes(name),
    );
    throw invalidOption(
      `${flagOf(name)} does not apply to ${flagOf(choice)}${chosen ? '' : ', the default'}.`,
      `It goes with ${owners.map(flagOf).join(', ')}.`,
    );
  }
  return choice;
}

function unknownOption(name: string, table: Table): FastfillError {
  const meant =
    name in FILE_OPTIONS || name in STREAM_OPTIONS
      ? undefined
      : nearestName(name, Object.keys(table));
  return invalidOption(
    `There is no option ${excerpt(name)} here.`,
    meant && `Did you mean ${meant}?`,
  );
}

/** `header: false` is `noHeader: true`. */
function negated([name, value]: [string, unknown], table: Table): [string, unknown] {
  const negation =
    typeof value === 'boolean' && `no${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  return negation && negation in table ? [negation, !value] : [name, value];
}

function read(given: unknown, table: Table): Options {
  if (typeof given !== 'object' || given === null) throw wrongType('options', 'an object', given);
  const options: Record<string, unknown> = {};
  for (const entry of Object.entries(given)) {
    const [name, value] = negated(entry, table);
    if (value === undefined) continue;
    if (!Object.hasOwn(table, name)) throw unknownOption(name, table);
    const kept = table[name].read(value, name);
    if (kept !== undefined) options[name] = kept;
  }
  if (options.size === undefined)
    throw invalidSize('No size was given.', "Pass one, as in '10GB'.");
  for (const name of Object.keys(options)) {
    const rival = table[name].not?.find((other) => other in options);
    if (rival) throw together(name, rival, 'Choose one of them.');
  }
  options.drawsSizes = `${options.size} ${options.split}`.includes('..');
  options.choice = chooseContent(options);
  return options as unknown as Options;
}

export const readFileOptions = (given: unknown): Options => read(given, FILE_OPTIONS);
export const readStreamOptions = (given: unknown): Options => read(given, STREAM_OPTIONS);
