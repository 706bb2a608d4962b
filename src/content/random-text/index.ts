import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { flag } from '../../options/values';
import { alphabetRecipe, DIGITS, LETTERS } from '../alphabet';
import { choice, linesOf, type Recipe } from '../content';
import type { Ingredients } from '../modifiers';
import { LF } from '../text-file';
import { characterStarts } from '../utf8';
import { randomTextRenderer } from './render';

const choices = {
  /** Characters drawn evenly from the alphabet. */
  randomText: choice(flag('random characters'), 'seed', 'alphabet', 'width', 'eol', 'escapes'),
};

function recipe(options: Ingredients): Recipe {
  if (options.eol && !options.width) {
    throw invalidOption(
      msg`${option('eol')} does not apply to text without line ends.`,
      msg`Add ${option('width')}.`,
    );
  }
  const text = alphabetRecipe('randomText', { alphabet: LETTERS + DIGITS, width: 0, ...options });
  const { alphabet, width, eol } = text.format;
  const starts = characterStarts(alphabet);
  const isEven = starts.every((start, i) => start === i * starts[1]);
  if (width === 0 || !isEven || alphabet.includes(LF)) return text;
  return {
    ...text,
    fitRows: (count) => linesOf(text.format, count, count * (width * starts[1] + eol.length)),
  };
}

export const randomText = {
  kind: 'randomText',
  choices,
  modifiers: {},
  recipe,
  renderer: randomTextRenderer,
};
