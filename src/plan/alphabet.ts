import type { AlphabetFormat } from '../content/format';
import { fullPassBytes } from '../content/sequence';
import { invalidContent, invalidOption } from '../errors';
import { quote } from '../printable';
import type { Options } from './options';
import { isPlainText, type Recipe } from './recipe';

const DIGITS = '0123456789';
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const WIDEST_SEQUENCE = 65536;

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

function recipeOf(format: AlphabetFormat): Recipe {
  return { fit: (size) => ({ format, size }), isPlainText: () => isPlainText(format.alphabet) };
}

export function randomTextRecipe(options: Options, eol: Uint8Array): Recipe {
  const alphabet = encodeAlphabet(options.alphabet ?? LETTERS + DIGITS);
  return recipeOf({ kind: 'randomText', alphabet, width: options.width ?? 0, eol });
}

export function sequenceRecipe(options: Options, eol: Uint8Array): Recipe {
  const { width = 15 } = options;
  if (width > WIDEST_SEQUENCE) {
    throw invalidOption('--width is past the limit of 65,536 for a sequence.');
  }
  const alphabet = encodeAlphabet(options.alphabet ?? DIGITS);
  const format: AlphabetFormat = { kind: 'sequence', alphabet, width, eol };
  return { ...recipeOf(format), fullPass: fullPassBytes(format) };
}
