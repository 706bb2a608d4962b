// Reads the option --alphabet, which --random-text and --sequence share.

import { isUtf8 } from 'node:buffer';
import { invalidContent } from '../errors';
import { msg, option, withCorrection } from '../messages';
import { excerpt, quote } from '../printable';
import type { Format, Recipe } from './content';
import { escapeWarnings, typedBytes } from './escapes';
import { eolOf, type Ingredients } from './modifiers';
import { SPACE } from './utf8';

export const DIGITS = '0123456789';
export const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

const CLASSES: Record<string, RegExp> = {
  lower: /[a-z]/g,
  upper: /[A-Z]/g,
  alpha: /[A-Za-z]/g,
  digit: /\d/g,
  alnum: /[\dA-Za-z]/g,
  xdigit: /[\dA-Fa-f]/g,
  punct: /[^\dA-Za-z ]/g,
  graph: /\S/g,
  print: /./g,
};
const TILDE = 0x7e;
const CLASSES_OF_RANGES: Record<string, string> = {
  'a-z': '[:lower:]',
  'A-Z': '[:upper:]',
  '0-9': '[:digit:]',
};
const USE_CLASSES = 'Ranges are not expanded: write [:lower:], [:upper:] or [:digit:].';

export interface AlphabetFormat extends Format {
  /** The characters of the alphabet, in UTF-8. */
  alphabet: Uint8Array;
  /** The number of characters in a line, or 0 for text without line ends. */
  width: number;
  eol: Uint8Array;
}

function expandClass(typed: string, name: string): string {
  if (!Object.hasOwn(CLASSES, name)) {
    throw invalidContent(
      msg`${option('alphabet')} has the unknown class ${excerpt(typed)}.`,
      `The classes are ${Object.keys(CLASSES).join(', ')}.`,
    );
  }
  let ascii = '';
  for (let code = SPACE; code <= TILDE; code++) ascii += String.fromCharCode(code);
  return ascii.match(CLASSES[name])?.join('') ?? '';
}

function encodeAlphabet(typed: string, escapes: boolean | undefined): Buffer {
  const bytes = typedBytes(typed, option('alphabet'), escapes);
  if (bytes.length === 0)
    throw invalidContent(msg`${option('alphabet')} is empty.`, 'List its characters, as in 01.');
  if (!isUtf8(bytes))
    throw invalidContent(
      msg`${option('alphabet')} is not valid UTF-8.`,
      'Write a character past \\x7f as \\uHHHH.',
    );
  const alphabet = bytes.toString().replace(/\[:(\w+):\]/g, expandClass);
  const seen = new Set<string>();
  for (const character of alphabet) {
    if (seen.has(character)) {
      throw invalidContent(
        msg`${option('alphabet')} has the repeated character ${quote(character)}.`,
        `List each character once. ${USE_CLASSES}`,
      );
    }
    seen.add(character);
  }
  return Buffer.from(alphabet);
}

export interface AlphabetRecipe extends Recipe {
  format: AlphabetFormat;
}

export function alphabetRecipe(
  kind: string,
  options: Ingredients & { alphabet: string; width: number },
): AlphabetRecipe {
  const name = option('alphabet');
  const alphabet = encodeAlphabet(options.alphabet, options.escapes);
  const format = { kind, alphabet, width: options.width, eol: eolOf(options) };
  const warnings = escapeWarnings(options.alphabet, name, options.escapes);
  const range = /[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d/.exec(options.alphabet)?.[0];
  if (range) {
    const meant = options.alphabet.replace(/a-z|A-Z|0-9/g, (each) => CLASSES_OF_RANGES[each]);
    const correction = meant === options.alphabet ? undefined : { values: { alphabet: meant } };
    const warning = msg`${name} takes ${range} as three characters. ${USE_CLASSES}`;
    warnings.push(withCorrection(warning, correction));
  }
  return { kind, format, warnings };
}
