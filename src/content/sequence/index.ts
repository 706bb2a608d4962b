import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { flag } from '../../options/values';
import { alphabetRecipe, DIGITS } from '../alphabet';
import { choice, linesOf, type Recipe } from '../content';
import type { Ingredients } from '../modifiers';
import { bytesOfFirstLines, fullPassBytes, sequenceRenderer } from './render';

const WIDEST = 65536;

const choices = {
  /** Every string of `width` characters over the alphabet, in counting order. */
  sequence: choice(flag('counting lines, like seq -w'), 'alphabet', 'width', 'eol', 'escapes'),
};

function recipe(options: Ingredients): Recipe {
  const { width = 15 } = options;
  if (width > WIDEST)
    throw invalidOption(msg`${option('width')} is past the limit of 65,536 for a sequence.`);
  const counting = alphabetRecipe('sequence', { alphabet: DIGITS, ...options, width });
  const { format } = counting;
  return {
    ...counting,
    fullPass: fullPassBytes(format),
    fitRows: (count) => linesOf(format, count, bytesOfFirstLines(format, count)),
  };
}

export const sequence = {
  kind: 'sequence',
  choices,
  modifiers: {},
  recipe,
  renderer: sequenceRenderer,
};
