// The plan of a stream: one range of one content.
import type { Content, Recipe } from '../content/content';
import { recipeOf } from '../content/list';
import { invalidOption } from '../errors';
import type { Options } from '../options/read';
import { amountOf, chooseSeed } from './amount';

export interface Range {
  content: Content;
  start: number;
  /** Exclusive. */
  end: number;
}

/** The range is a promise only where the content has a file to read. */
export function planRange(options: Options): { seed?: string; range: Range | Promise<Range> } {
  const { start = 0, end = Infinity } = options;
  if (start > end) throw invalidOption(`The start, ${start}, lies past the end, ${end}.`);
  const amount = amountOf(options);
  const seed = chooseSeed(options);
  const rangeOf = (recipe: Recipe): Range => {
    const content = recipe.fit(amount(recipe));
    return { content, start, end: Math.max(start, Math.min(end + 1, content.size)) };
  };
  const recipe = recipeOf(options);
  return { seed, range: 'then' in recipe ? recipe.then(rangeOf) : rangeOf(recipe) };
}
