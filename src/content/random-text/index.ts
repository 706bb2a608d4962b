import { invalidOption } from '../../errors';
import { flag } from '../../options/values';
import { alphabetRecipe, DIGITS, LETTERS } from '../alphabet';
import { choice, type Recipe } from '../content';
import type { Ingredients } from '../modifiers';
import { randomTextRenderer } from './render';

const choices = {
  /** Characters drawn evenly from the alphabet. */
  randomText: choice(flag('random characters'), 'seed', 'alphabet', 'width', 'eol', 'escapes'),
};

function recipe(options: Ingredients): Recipe {
  if (options.eol && !options.width) {
    throw invalidOption('--eol does not apply to text without line ends.', 'Add --width.');
  }
  return alphabetRecipe('randomText', { alphabet: LETTERS + DIGITS, width: 0, ...options });
}

export const randomText = {
  kind: 'randomText',
  choices,
  modifiers: {},
  recipe,
  renderer: randomTextRenderer,
};
