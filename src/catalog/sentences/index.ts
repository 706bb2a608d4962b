// This folder makes `--type txt`: readable text, with one sentence on each line, such as "The quiet
// baker carried a wooden box across the bridge at dawn."
//
// It has no generator of its own. A sentence is a row whose fields are tables of phrases, so the
// code in ../rows generates it, and chooses last sentences that end exactly at the size.

import type { Fitted, Maker } from '../../content/content';
import { eolOf, type Ingredients } from '../../content/modifiers';
import type { Steps } from '../../content/steps';
import { SPACE } from '../../content/utf8';
import { readWords } from '../../content/words';
import type { TypedRecipe } from '../definition';
import { areRowsPlainText, RowFitter, type RowsRecipe, rowsRecipe } from '../rows/fit/recipe';
import { joined, type Piece, type RowsFormat } from '../rows/generate/parts';
import { rowsRenderer } from '../rows/generate/render';
import { plainShape, type RowShape } from '../rows/layout/shape';
import { builtInGrammar, type Grammar, grammarOfWords } from './forms';

export const kind = 'sentences';

export const types = { txt: { extensions: ['txt', 'text'] } };

export const typeTakes = ['seed', 'eol', 'words', 'encoding'] as const;

interface SentencesRecipe extends TypedRecipe {
  /** One recipe for each form of the grammar. */
  forms: RowsRecipe[];
  fragment: string;
  eol: Buffer;
}

/** The built-in recipe for each line end. Building one takes longer than a small file. */
const builtIn = new Map<Ingredients['eol'], SentencesRecipe>();

function recipeOf(grammar: Grammar, eol: Buffer): SentencesRecipe {
  const formOf = (pieces: Piece[], index: number): RowsRecipe => {
    // Spaces are the last resort, for words whose lengths cannot add up to the size.
    const isLast = index === grammar.forms.length - 1;
    const padding: RowShape['padding'] = isLast ? 'after a row' : 'nowhere';
    const shape = plainShape(joined([...pieces, eol]));
    return rowsRecipe({ ...shape, padding, rowEnd: eol.length, lastRowEnd: eol }, 'fit');
  };
  const forms = grammar.forms.map(formOf);
  return {
    kind: 'sentences',
    type: 'txt',
    mime: 'text/plain',
    fitsBySeed: true,
    shortestRow: forms[0].shortestRow,
    forms,
    fragment: grammar.fragment,
    eol,
  };
}

function* ofWordFile(path: string, options: Ingredients): Steps<SentencesRecipe> {
  const words = yield* readWords(path, options);
  return recipeOf(yield* grammarOfWords(words), eolOf(options));
}

function prepare(options: Ingredients): SentencesRecipe | Steps<SentencesRecipe> {
  if (options.words !== undefined) return ofWordFile(options.words, options);
  const recipe = builtIn.get(options.eol) ?? recipeOf(builtInGrammar(), eolOf(options));
  builtIn.set(options.eol, recipe);
  return recipe;
}

/** Writes the start of a sentence, and a line end if there is room for one. */
function fitFragment({ forms, fragment, eol }: SentencesRecipe, size: number): Fitted {
  const head = Buffer.alloc(size, SPACE);
  const end = size >= eol.length ? size - eol.length : size;
  // Buffer's write never splits a character, so a space stays in the place of one that does not fit.
  head.write(fragment, 0, end);
  eol.copy(head, end);
  return { format: forms[0].format, size, rows: 1, head };
}

function fit(recipe: SentencesRecipe, size: number, seed: string | undefined): Fitted {
  for (const form of recipe.forms) {
    const fitter = new RowFitter(form, seed);
    const [below] = fitter.nearest(size);
    if (below === size) return fitter.fit(size);
  }
  return fitFragment(recipe, size);
}

export const maker: Maker<Ingredients, SentencesRecipe, RowsFormat> = {
  prepare,
  fit,
  fitRows: ({ forms }, count, seed) => new RowFitter(forms[0], seed).fitRows(count),
  isPlainText: ({ forms }) => forms.every(areRowsPlainText),
  renderer: rowsRenderer,
};
