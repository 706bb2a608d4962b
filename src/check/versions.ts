// A few inputs have two versions of their bytes: today's, and the faulty ones of an earlier release.
// A check accepts either, so that stored files still pass.
import type { Recipe } from '../content/content';
import { hasCode } from '../system/fs';
import type { Verdict } from './tally';

/**
 * Plans each version of a recipe, today's first. A version that cannot have the wanted size is left
 * out, unless that is true of all of them.
 */
export async function planVersions<Planned>(
  recipe: Recipe,
  plan: (version: Recipe) => Planned | Promise<Planned>,
): Promise<Planned[]> {
  const planned: Planned[] = [];
  const refusals: unknown[] = [];
  for (const version of recipe.former ? [recipe, recipe.former] : [recipe]) {
    try {
      planned.push(await plan(version));
    } catch (error) {
      if (!hasCode(error, 'ERR_INVALID_SIZE')) throw error;
      refusals.push(error);
    }
  }
  if (planned.length === 0) throw refusals[0];
  return planned;
}

/** Chooses the verdict to report: one that passes, or else the one with the most right bytes. */
export function bestOf(verdicts: Verdict[]): Verdict {
  const scoreOf = ({ result, rightBytes = 0 }: Verdict): number =>
    result.ok ? Infinity : rightBytes;
  return verdicts.reduce((best, other) => (scoreOf(other) > scoreOf(best) ? other : best));
}
