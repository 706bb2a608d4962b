// Fits the content of one file to the size that the plan gives it.

import { makerOf } from '../catalog';
import type { Fitted, Nearest, Recipe } from '../content/content';
import { invalidSize } from '../errors';
import { grouped } from '../printable';
import type { SizeRange } from '../values/amount';
import type { PlannedSize } from './plan';

/**
 * A size in percent is rounded down by at most this much to reach a size that the content can have.
 */
const MOST_ROUNDING = 2 << 20;

type Seed = string | undefined;

export function nearestSizes(recipe: Recipe, size: number, seed: Seed): Nearest {
  return makerOf(recipe).nearest?.(recipe, size, seed) ?? [size, size];
}

/** Returns the size nearest to `size` that lies in the range and that the content can have. */
export function nearestWithin(range: SizeRange, recipe: Recipe, size: number, seed: Seed): number {
  const { min, max } = range;
  const nearest = nearestSizes(recipe, size, seed);
  const [below = -1, above = Infinity] = nearest;
  const isBelowNearer = above > max || size - below <= above - size;
  if (below >= min && isBelowNearer) return below;
  if (above <= max) return above;
  throw invalidSize(
    `This content has no size from ${grouped(min)} to ${grouped(max)} bytes.`,
    `Widen the range to include ${nearest.filter((each) => each !== undefined).join(' or ')}.`,
  );
}

export function fitContent(recipe: Recipe, size: PlannedSize, seed: Seed): Fitted {
  const maker = makerOf(recipe);
  if (size.kind === 'bytes') return maker.fit(recipe, size.bytes, seed);
  if (size.kind === 'rows' && maker.fitRows) return maker.fitRows(recipe, size.rows, seed);
  if (size.kind === 'about') {
    const [below = size.bytes] = nearestSizes(recipe, size.bytes, seed);
    return maker.fit(recipe, size.bytes - below <= MOST_ROUNDING ? below : size.bytes, seed);
  }
  throw new Error(`A size of the kind ${size.kind} must be resolved first.`);
}
