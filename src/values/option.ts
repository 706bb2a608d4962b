// This folder parses the value of one option, such as a size. This file declares an option of each
// kind, such as `flag`, `text` and `integer`. The option's validation, its command-line flag, its
// help and its public type all come from that declaration.

import { types } from 'node:util';
import { type FastfillError, invalidOption } from '../errors';
import { msg, option, type Text } from '../messages';
import { excerpt, grouped } from '../printable';
import { builtin } from '../system/builtin';
import type { Size } from './size';

/** A path or a file URL. `-` is standard output, or standard input for what is read. */
export type Path = string | URL;

export interface Traits {
  /** The section of the help that lists it. Without a group, it is listed with the contents. */
  group?: 'common' | 'placing' | 'tuning';
  short?: string;
  /** Set if the flag may be given several times. */
  isRepeatable?: boolean;
  /** The options that cannot be used together with this one. */
  not?: string[];
  /** Set if an option of a content or a set changes no name or byte, so that it is never saved. */
  shapesNothing?: boolean;
  /** For an option that takes bytes: the option under which a job file gives them in hexadecimal. */
  savedAsHex?: string;
}

/** The state that is shared while the options of one call are parsed. */
export interface Reading {
  /** Whether KB to PB are powers of 1024. */
  binary: boolean;
  warnings: Text[];
}

/** `Given` is the type that a caller passes, and `Parsed` the type that the job gets. */
export interface Option<Given = unknown, Parsed = Given> extends Traits {
  /** The line in --help. An option without it exists only in the library. */
  help?: string;
  /** The name of the flag's value in the help, such as `size`. A flag without it takes no value. */
  placeholder?: string;
  choices?: readonly string[];
  /** The JSON Schema of the value in a job file. Without one, the value is a string. */
  json?: object;
  /**
   * Parses a value, and throws if it is invalid. Returns undefined if the value means "not set".
   */
  read(value: unknown, name: string, reading: Reading): Parsed | undefined;
  /** For an option that names input files: returns a valid value with each path converted. */
  mapPaths?(value: unknown, convert: (path: string) => string): unknown;
  /** This field is never set. It exists so that the type `Given` can be inferred. */
  given?: Given;
}

/** The type of the options in a table, as a caller passes them. */
export type Fields<Table> = {
  -readonly [Name in keyof Table]?: Table[Name] extends { given?: infer Given } ? Given : never;
};
/** The type of the options in a table after parsing, when a flag is true or absent. */
export type Checked<Table> = {
  -readonly [Name in keyof Table]?: Table[Name] extends { read(...args: never): infer Parsed }
    ? Parsed
    : never;
};

function describe(value: unknown): string {
  if (typeof value === 'string') return excerpt(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'symbol') return 'a symbol';
  if (typeof value === 'bigint') return `the bigint ${value}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function wrongType(name: Text, expected: string, value: unknown): FastfillError {
  return invalidOption(msg`Expected ${expected} for ${name}, but received ${describe(value)}.`);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export function isSize(value: unknown): value is Size {
  return typeof value === 'number' || typeof value === 'bigint' || typeof value === 'string';
}

/** Declares an option that only the library has, with a function that tests its type. */
export function ofType<Given>(
  expected: string,
  passes: (value: unknown) => value is Given,
): Option<Given> {
  return {
    read(value, name) {
      if (!passes(value)) throw wrongType(name, expected, value);
      return value;
    },
  };
}

export function toText(value: unknown, name: string): string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
  if (!value.isWellFormed()) throw wrongType(name, 'text without half a surrogate pair', value);
  return value;
}

export function toPath(value: unknown, name: string): string {
  // instanceof would fail in a DOM test environment, which has its own URL class.
  if (isObject(value) && typeof value.href === 'string') {
    try {
      return toPath(builtin('node:url').fileURLToPath(value.href), name);
    } catch {
      throw wrongType(name, 'a path or a file URL', value.href);
    }
  }
  if (typeof value !== 'string' || value === '' || value.includes('\0')) {
    throw wrongType(name, 'a path', value);
  }
  return toText(value, name);
}

export function flag(help: string, traits?: Traits): Option<boolean, true> {
  const read = (value: unknown, name: string): true | undefined => {
    if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
    return value ? true : undefined;
  };
  return { help, json: { type: 'boolean' }, ...traits, read };
}

export function text(placeholder: string, help: string, traits?: Traits): Option<string> {
  return { placeholder, help, ...traits, read: toText };
}

/** Declares an option that takes text, or a whole number that is converted to its decimal text. */
export function textOrInteger(
  help: string,
  traits?: Traits,
): Option<string | number | bigint, string> {
  const read = (value: unknown, name: string): string => {
    if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
    if (typeof value === 'string') return toText(value, name);
    throw wrongType(name, 'a string or a whole number', value);
  };
  return { placeholder: 'text', help, json: { type: ['string', 'integer'] }, ...traits, read };
}

export function file(help: string, traits?: Traits): Option<Path, string> {
  const mapPaths: Option['mapPaths'] = (value, convert) => convert(toPath(value, 'the file'));
  return { placeholder: 'file', help, ...traits, read: toPath, mapPaths };
}

export function size<Parsed>(
  parse: (size: Size, name: string, reading: Reading) => Parsed,
  help?: string,
  traits?: Traits,
): Option<Size, Parsed> {
  const read = (value: unknown, name: string, reading: Reading): Parsed => {
    if (!isSize(value)) throw wrongType(name, 'a number, bigint or string', value);
    return parse(value, name, reading);
  };
  const json = { type: ['string', 'integer'], minimum: 0 };
  return { placeholder: 'size', help, json, ...traits, read };
}

export function bytes(traits?: Traits): Option<Uint8Array> {
  return { ...ofType('a Uint8Array', types.isUint8Array), ...traits };
}

export function oneOf<const Name extends string>(
  choices: readonly Name[],
  help: string,
  traits?: Traits,
): Option<Name> {
  const read = (value: unknown, name: string): Name => {
    const chosen = choices.find((choice) => choice === value);
    if (chosen !== undefined) return chosen;
    throw wrongType(option(name), `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`, value);
  };
  return { placeholder: 'name', choices, help, json: { enum: choices }, ...traits, read };
}

export function integer(min: number, max: number, help?: string, traits?: Traits): Option<number> {
  const read = (value: unknown, name: string): number => {
    if (typeof value !== 'number') throw wrongType(name, 'a number', value);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw wrongType(option(name), `a whole number from ${min} to ${grouped(max)}`, value);
  };
  const json = { type: 'integer', minimum: min, maximum: max };
  return { placeholder: 'n', help, json, ...traits, read };
}

export function percentage(help: string, traits?: Traits): Option<number> {
  const read = (value: unknown, name: string): number => {
    if (typeof value !== 'number') throw wrongType(name, 'a number', value);
    if (value >= 0 && value <= 100) return value;
    throw wrongType(option(name), 'a percentage from 0 to 100', value);
  };
  const json = { type: 'number', minimum: 0, maximum: 100 };
  return { placeholder: 'pct', help, json, ...traits, read };
}
