// Everything about a job that its options and input files settle, before the target is touched.
import { invalidOption, throwIfAborted } from '../errors';
import { checkCombinations, checkStandardInput, checkStandardOutput } from './combinations';
import { fixedSize, fullPassOf, prepareRecipe } from './content';
import { type Layout, shapeOf } from './layout';
import type { Options } from './options';
import type { Fitted, Recipe } from './recipe';
import { chooseSeed } from './seed';
import { type Tuning, tuningOf } from './settings';
import { type Fraction, parseShare } from './size';

export interface Plan {
  content: Fitted;
  layout: Layout;
  recipe: Recipe;
  tuning: Tuning;
  options: Options;
}

/** A plan that lacks only its size, which may be a share of the free space. */
export interface Outline {
  size: number | Fraction;
  recipe: Recipe;
  at(size: number): Plan;
}

export async function outline(path: string, options: Options, checking: boolean): Promise<Outline> {
  const kind = checkCombinations(options);
  if (path === '-') (checking ? checkStandardInput : checkStandardOutput)(options);
  // Under these, two runs must agree on the bytes.
  const repeated = checking ? '--check' : options.part === undefined ? undefined : '--part';
  const share = parseShare(options.size);
  if (share && repeated) {
    throw invalidOption(
      `A size in percent cannot go with ${repeated}, since free space changes.`,
      'Give the size in bytes.',
    );
  }
  const size = share ?? fixedSize(kind, options);
  const shape = shapeOf(path, options);
  const tuning = tuningOf(kind, options);
  const seed = chooseSeed(kind, options, repeated);
  throwIfAborted(options.signal);
  const recipe = await prepareRecipe(kind, options);
  return {
    size: size ?? fullPassOf(recipe),
    recipe,
    at(bytes) {
      const content = recipe.fit(bytes);
      return { content, layout: shape(content.size, seed), recipe, tuning, options };
    },
  };
}
