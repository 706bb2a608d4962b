// What random text and sequences share.
import { invalidContent } from '../errors';
import { quote } from '../printable';
import { type Format, isPlainText, type Recipe } from './content';
import { eolOf, type Ingredients } from './modifiers';

export const DIGITS = '0123456789';
export const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

export interface AlphabetFormat extends Format {
  /** UTF-8. */
  alphabet: Uint8Array;
  /** 0 for text without line ends. */
  width: number;
  eol: Uint8Array;
}

function encodeAlphabet(alphabet: string): Buffer {
  if (alphabet === '')
    throw invalidContent('--alphabet is empty.', 'List its characters, as in 01.');
  const seen = new Set<string>();
  for (const character of alphabet) {
    if (seen.has(character)) {
      throw invalidContent(
        `--alphabet has the repeated character ${quote(character)}.`,
        'List each character once. Ranges such as a-z are not expanded.',
      );
    }
    seen.add(character);
  }
  return Buffer.from(alphabet);
}

export function alphabetRecipe(
  kind: string,
  options: Ingredients & { alphabet: string; width: number },
): Recipe & { format: AlphabetFormat } {
  const alphabet = encodeAlphabet(options.alphabet);
  const format = { kind, alphabet, width: options.width, eol: eolOf(options) };
  return { format, fit: (size) => ({ format, size }), isPlainText: () => isPlainText(alphabet) };
}
