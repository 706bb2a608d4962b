// This folder makes --sequence: lines that count upwards. With `--width 3`, they are 000, 001, 002
// and so on. Another alphabet gives another base.
import {
  type AlphabetFormat,
  type AlphabetRecipe,
  alphabetRecipe,
  DIGITS,
} from '../../content/alphabet';
import type { Maker } from '../../content/content';
import { isPlainText, linesOf } from '../../content/lines';
import type { Ingredients } from '../../content/modifiers';
import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { flag } from '../../values/option';
import { choice } from '../definition';
import { bytesOfFirstLines, fullPassBytes, sequenceRenderer } from './render';

const DEFAULT_WIDTH = 15;
const WIDEST = 65536;

export const choices = {
  /** Every string of `width` characters over the alphabet, in counting order. */
  sequence: choice(flag('counting lines, like seq -w'), 'alphabet', 'width', 'eol', 'escapes'),
};

function prepare(options: Ingredients): AlphabetRecipe {
  const { width = DEFAULT_WIDTH } = options;
  if (width > WIDEST) {
    throw invalidOption(msg`${option('width')} is past the limit of 65,536 for a sequence.`);
  }
  const recipe = alphabetRecipe('sequence', { alphabet: DIGITS, ...options, width });
  return { ...recipe, fullPass: fullPassBytes(recipe.format), shortestRow: width + 1 };
}

export const kind = 'sequence';

export const maker: Maker<Ingredients, AlphabetRecipe, AlphabetFormat> = {
  prepare,
  fit: ({ format }, size) => ({ format, size }),
  fitRows: ({ format }, count) => linesOf(format, count, bytesOfFirstLines(format, count)),
  isPlainText: ({ format }) => isPlainText(format.alphabet),
  renderer: sequenceRenderer,
};
