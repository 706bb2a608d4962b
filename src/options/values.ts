// The kinds of value that an option takes. Each builds a declaration, from which the option's
// check, its flag, its help and its public type are made.

import { types } from 'node:util';
import { type FastfillError, invalidOption } from '../errors';
import { flagOf, msg, type Text } from '../messages';
import { excerpt, grouped } from '../printable';
import { builtin } from '../system/builtin';
import type { Size } from './size';

/** A path or a file URL. `-` is standard output, or standard input for what is read. */
export type Path = string | URL;

export interface Traits {
  /** Where the help lists it. The default is among the contents, or their modifiers. */
  group?: 'common' | 'placing' | 'tuning';
  short?: string;
  /** The options that it cannot go with. */
  not?: string[];
}

export interface Option<Given = unknown, Kept = Given> extends Traits {
  /** Absent if only the library has the option. */
  help?: string;
  /** What follows the flag, if anything does. */
  placeholder?: string;
  choices?: readonly string[];
  /** Returns the value to keep, or throws. */
  read(value: unknown, name: string): Kept | undefined;
  /** Only carries a type. */
  given?: Given;
}

/** A table's options as a caller passes them. */
export type Fields<Table> = {
  -readonly [Name in keyof Table]?: Table[Name] extends { given?: infer Given } ? Given : never;
};
/** A table's options once they have passed: nothing is false, and paths are strings. */
export type Checked<Table> = {
  -readonly [Name in keyof Table]?: Table[Name] extends { read(...args: never): infer Kept }
    ? Kept
    : never;
};

function describe(value: unknown): string {
  if (typeof value === 'string') return excerpt(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'symbol') return 'a symbol';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function wrongType(name: Text, expected: string, value: unknown): FastfillError {
  return invalidOption(msg`Expected ${expected} for ${name}, but received ${describe(value)}.`);
}

export function ofType<Given>(
  expected: string,
  passes: (value: unknown) => boolean,
): Option<Given> {
  return {
    read(value, name) {
      if (!passes(value)) throw wrongType(name, expected, value);
      return value as Given;
    },
  };
}

export function toText(value: unknown, name: string): string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
  if (!value.isWellFormed()) throw wrongType(name, 'text without half a surrogate pair', value);
  return value;
}

export function toPath(value: unknown, name: string): string {
  // Not by instanceof: a DOM environment has a URL class of its own.
  const href = typeof value === 'object' ? (value as URL | null)?.href : undefined;
  if (typeof href === 'string') {
    try {
      return toPath(builtin('node:url').fileURLToPath(href), name);
    } catch {
      throw wrongType(name, 'a path or a file URL', href);
    }
  }
  if (typeof value !== 'string' || value === '' || value.includes('\0')) {
    throw wrongType(name, 'a path', value);
  }
  return toText(value, name);
}

export function flag(help: string, traits?: Traits): Option<boolean, true> {
  const { read } = ofType<boolean>('true or false', (value) => typeof value === 'boolean');
  return { help, ...traits, read: (value, name) => read(value, name) || undefined };
}

export function text(placeholder: string, help: string, traits?: Traits): Option<string> {
  return { placeholder, help, ...traits, read: toText };
}

/** A whole number stands for its decimal text. */
export function textOrInteger(
  help: string,
  traits?: Traits,
): Option<string | number | bigint, string> {
  const read = (value: unknown, name: string): string => {
    if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
    if (typeof value === 'string') return toText(value, name);
    throw wrongType(name, 'a string or a whole number', value);
  };
  return { placeholder: 'text', help, ...traits, read };
}

export function file(help: string): Option<Path, string> {
  return { placeholder: 'file', help, read: toPath };
}

export function size(help?: string, traits?: Traits): Option<Size> {
  const isSize = (value: unknown): boolean => ['number', 'bigint', 'string'].includes(typeof value);
  return { placeholder: 'size', help, ...traits, ...ofType('a number, bigint or string', isSize) };
}

export function bytes(): Option<Uint8Array> {
  return ofType('a Uint8Array', types.isUint8Array);
}

export function oneOf<const Name extends string>(
  choices: readonly Name[],
  help: string,
  traits?: Traits,
): Option<Name> {
  const expected = `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  const { read } = ofType<Name>(expected, (value) => choices.includes(value as Name));
  return {
    placeholder: 'name',
    choices,
    help,
    ...traits,
    read: (value, name) => read(value, flagOf(name)),
  };
}

export function integer(
  least: number,
  most: number,
  help?: string,
  traits?: Traits,
): Option<number> {
  const read = (value: unknown, name: string): number => {
    if (typeof value !== 'number') throw wrongType(name, 'a number', value);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw wrongType(
      help ? flagOf(name) : name,
      `a whole number from ${least} to ${grouped(most)}`,
      value,
    );
  };
  return { placeholder: 'n', help, ...traits, read };
}

export function percentage(help: string): Option<number> {
  const read = (value: unknown, name: string): number => {
    if (typeof value !== 'number') throw wrongType(name, 'a number', value);
    if (value >= 0 && value <= 100) return value;
    throw wrongType(flagOf(name), 'a percentage from 0 to 100', value);
  };
  return { placeholder: 'pct', help, read };
}
