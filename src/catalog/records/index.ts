// This folder makes --records: lines such as "347. Yellow bus", each a random number and a few
// random words, which are the usual input for testing an external sort. recipe.ts explains how a
// file of any size comes to end with a whole line.

import type { Maker } from '../../content/content';
import { isPlainText } from '../../content/lines';
import { eolOf, type Ingredients } from '../../content/modifiers';
import { runWithoutFiles, type Steps } from '../../content/steps';
import { builtInWords, readWords, tabulateWords, type WordList } from '../../content/words';
import { invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { shellWord } from '../../printable';
import { flag, integer } from '../../values/option';
import { choice } from '../definition';
import { fitRecords, nearestRecordsSizes, type RecordsRecipe, recordsFormat } from './recipe';
import { recordsRenderer } from './render';
import type { RecordsFormat } from './texts';

export const kind = 'records';

export const choices = {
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

export const modifiers = {
  /** The largest number that starts a record. */
  maxNumber: integer(
    1,
    Number.MAX_SAFE_INTEGER,
    '--records: the largest number (default 99999999)',
  ),
  /** About this many different texts among the records. */
  distinct: integer(1, Number.MAX_SAFE_INTEGER, '--records: use only n different texts'),
};

type Options = Ingredients<typeof modifiers>;

const DEFAULT_MAX_NUMBER = 99_999_999;

/**
 * The last recipe is cached. Building it takes longer than a small file, and test suites make many
 * such files.
 */
let last: { key: string; recipe: RecordsRecipe } | undefined;
let builtIn: WordList | undefined;

function recipeFor(words: WordList, options: Options): RecordsRecipe {
  const { maxNumber = DEFAULT_MAX_NUMBER, distinct = 0 } = options;
  const format = recordsFormat(words, maxNumber, distinct, eolOf(options));
  return { kind: 'records', format, shortestRow: 1 };
}

function* ofWordFile(path: string, options: Options): Steps<RecordsRecipe> {
  const words = yield* readWords(path, options);
  return recipeFor(yield* tabulateWords(words), options);
}

function prepare(options: Options): RecordsRecipe | Steps<RecordsRecipe> {
  if (options.words) return ofWordFile(options.words, options);
  const key = `${options.maxNumber} ${options.distinct} ${options.eol}`;
  builtIn ??= runWithoutFiles(tabulateWords(builtInWords()));
  if (last?.key !== key) last = { key, recipe: recipeFor(builtIn, options) };
  return last.recipe;
}

export const maker: Maker<Options, RecordsRecipe, RecordsFormat> = {
  prepare,
  fit: fitRecords,
  fitRows({ format }) {
    const template = `{{int(1,${format.maxNumber})}}. {{words(1,4)}}`;
    throw invalidSize(
      msg`The lines of ${option('records')} cannot be counted in advance.`,
      msg`Give the size in bytes, or use ${option('template')} ${shellWord(template)}.`,
    );
  },
  nearest: nearestRecordsSizes,
  isPlainText: ({ format }) => isPlainText(format.words),
  renderer: recordsRenderer,
};
