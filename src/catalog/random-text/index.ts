// This folder makes --random-text: random characters from an alphabet, such as "x7QfL0aZ",
// optionally in lines of a fixed width.
import {
  type AlphabetFormat,
  type AlphabetRecipe,
  alphabetRecipe,
  DIGITS,
  LETTERS,
} from '../../content/alphabet';
import type { Maker } from '../../content/content';
import { isPlainText, linesOf } from '../../content/lines';
import type { Ingredients } from '../../content/modifiers';
import { LF } from '../../content/text-file';
import { commonCharacterLength } from '../../content/utf8';
import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { flag } from '../../values/option';
import { choice } from '../definition';
import { randomTextRenderer } from './render';

export const choices = {
  /** Random characters, each drawn evenly from the alphabet. */
  randomText: choice(flag('random characters'), 'seed', 'alphabet', 'width', 'eol', 'escapes'),
};

function prepare(options: Ingredients): AlphabetRecipe {
  if (options.eol && !options.width) {
    throw invalidOption(
      msg`${option('eol')} does not apply to text without line ends.`,
      msg`Add ${option('width')}.`,
    );
  }
  const recipe = alphabetRecipe('randomText', { alphabet: LETTERS + DIGITS, width: 0, ...options });
  const { alphabet, width, eol } = recipe.format;
  const characterBytes = commonCharacterLength(alphabet);
  // A size in lines is possible only if all lines have the same number of bytes.
  if (width === 0 || characterBytes === undefined || alphabet.includes(LF)) return recipe;
  return { ...recipe, shortestRow: width * characterBytes + eol.length };
}

export const kind = 'randomText';

export const maker: Maker<Ingredients, AlphabetRecipe, AlphabetFormat> = {
  prepare,
  fit: ({ format }, size) => ({ format, size }),
  fitRows: ({ format, shortestRow = 0 }, count) => linesOf(format, count, count * shortestRow),
  hasLines: ({ format }) => format.width > 0 || format.alphabet.includes(LF),
  isPlainText: ({ format }) => isPlainText(format.alphabet),
  renderer: randomTextRenderer,
};
