import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { flag, integer } from '../../options/values';
import { choice, type Recipe } from '../content';
import { eolOf, type Ingredients } from '../modifiers';
import { type Steps, then } from '../steps';
import { builtInWords, readWords } from '../words';
import { recordsRecipe } from './recipe';
import { recordsRenderer } from './render';

const choices = {
  /** Lines such as `347. Yellow bus`. */
  records: choice(
    flag('lines such as "347. Yellow bus"'),
    'seed',
    'maxNumber',
    'words',
    'distinct',
    'eol',
    'encoding',
  ),
};

const modifiers = {
  /** The largest number that starts a record. */
  maxNumber: integer(1, Number.MAX_SAFE_INTEGER, '--records: the largest number (99999999)'),
  /** About this many different texts among the records. */
  distinct: integer(1, Number.MAX_SAFE_INTEGER, '--records: about n different texts'),
};

/** The set-up takes longer than a small file, and tests make many with the same options. */
let last: { key: string; recipe: Recipe } | undefined;

function recipe(options: Ingredients<typeof modifiers>): Recipe | Steps<Recipe> {
  const { maxNumber = 99999999, distinct = 0, encoding, words } = options;
  if (encoding !== undefined && !words) {
    throw invalidOption(
      msg`${option('encoding')} does not apply to the built-in words.`,
      msg`Add ${option('words')}.`,
    );
  }
  const eol = eolOf(options);
  if (words)
    return then(readWords(words, options), (list) => recordsRecipe(list, maxNumber, distinct, eol));
  const key = `${maxNumber} ${distinct} ${eol}`;
  if (last?.key !== key)
    last = { key, recipe: recordsRecipe(builtInWords(), maxNumber, distinct, eol) };
  return last.recipe;
}

export const records = { kind: 'records', choices, modifiers, recipe, renderer: recordsRenderer };
