import { invalidOption } from '../../errors';
import { flag, integer } from '../../options/values';
import { choice, type Recipe } from '../content';
import { eolOf, type Ingredients } from '../modifiers';
import { readWords } from '../words';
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

function recipe(options: Ingredients<typeof modifiers>): Promise<Recipe> {
  const { maxNumber = 99999999, distinct = 0, encoding, words } = options;
  if (encoding !== undefined && !words) {
    throw invalidOption('--encoding does not apply to the built-in words.', 'Add --words.');
  }
  return readWords(options).then((list) =>
    recordsRecipe(list, maxNumber, distinct, eolOf(options)),
  );
}

export const records = { kind: 'records', choices, modifiers, recipe, renderer: recordsRenderer };
