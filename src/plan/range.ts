// The plan of a stream: one range of one content.
import type { Content, Recipe } from '../content/content';
import { recipeOf } from '../content/list';
import { isSteps, runSteps, runStepsNow, type Steps } from '../content/steps';
import { invalidOption } from '../errors';
import type { Options } from '../options/read';
import { parseSize } from '../options/size';
import { attempt } from '../system/fs';
import { amountOf, chooseSeed } from './amount';

export interface Range {
  content: Content;
  start: number;
  length: number;
}

export interface RangePlan {
  seed?: string;
  /** Rejects if an input file cannot be used. Any other fault has thrown before. */
  range: Promise<Range>;
  /** The range's length, without waiting. NaN while it depends on a pipe that is still unread. */
  length(): number;
}

export function planRange(options: Options): RangePlan {
  const { start = 0, end = Infinity } = options;
  if (start > end) throw invalidOption(`The start, ${start}, lies past the end, ${end}.`);
  const amount = amountOf(options);
  const seed = chooseSeed(options);
  const lengthWithin = (size: number): number => Math.max(0, Math.min(end + 1, size) - start);
  let length: number | undefined;
  const rangeOf = (recipe: Recipe): Range => {
    const content = amount(recipe, seed).fit(seed, 0);
    length = lengthWithin(content.size);
    return { content, start, length };
  };
  const foresee = (): number | undefined => {
    const typed =
      options.tail === 'drop' ? undefined : attempt(() => parseSize(options.size, options));
    if (typed !== undefined) return lengthWithin(typed);
    const recipe = runStepsNow(recipeOf(options) as Steps<Recipe>);
    return recipe && rangeOf(recipe).length;
  };
  const recipe = recipeOf(options);
  return {
    seed,
    range: isSteps(recipe)
      ? runSteps(recipe, options.signal).then(rangeOf)
      : Promise.resolve(rangeOf(recipe)),
    length: () => length ?? attempt(foresee) ?? Number.NaN,
  };
}
