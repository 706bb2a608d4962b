import {
  type AlphabetFormat,
  type AlphabetRecipe,
  alphabetRecipe,
  DIGITS,
  LETTERS,
} from '../../content/alphabet';
import { choice, isPlainText, linesOf, type Maker } from '../../content/content';
import type { Ingredients } from '../../content/modifiers';
import { LF } from '../../content/text-file';
import { commonCharacterLength } from '../../content/utf8';
import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { flag } from '../../options/values';
import { randomTextRenderer } from './render';

const choices = {
  /** Characters drawn evenly from the alphabet. */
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
  // Lines can be counted only if they all have one length.
  if (width === 0 || characterBytes === undefined || alphabet.includes(LF)) return recipe;
  return { ...recipe, shortestRow: width * characterBytes + eol.length };
}

const maker: Maker<Ingredients, AlphabetRecipe, AlphabetFormat> = {
  kind: 'randomText',
  prepare,
  fit: ({ format }, size) => ({ format, size }),
  fitRows: ({ format, shortestRow = 0 }, count) => linesOf(format, count, count * shortestRow),
  isPlainText: ({ format }) => isPlainText(format.alphabet),
  renderer: randomTextRenderer,
};

export const randomText = { choices, modifiers: {}, maker };
