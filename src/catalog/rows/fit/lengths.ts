// Arithmetic on sets of possible lengths. The sum of {1, 2} and {10, 20} is {11, 12, 21, 22}.

import { invalidSize } from '../../../errors';
import { msg, option } from '../../../messages';

/**
 * A set of lengths, as sorted ranges. A range holds `low`, `low` + stride, and so on up to `high`.
 */
export type Lengths = Array<[low: number, high: number]>;

const MOST_WORK = 1 << 22;

export const exactly = (length: number): Lengths => [[length, length]];

/** Operations on sets in which any two members differ by a multiple of the same stride. */
export class LengthSums {
  private work = 0;

  constructor(private readonly stride: number) {}

  union(runs: Lengths): Lengths {
    const merged: Lengths = [];
    for (const [low, high] of runs.sort((a, b) => a[0] - b[0])) {
      const last = merged.at(-1);
      if (last && low <= last[1] + this.stride) last[1] = Math.max(last[1], high);
      else merged.push([low, high]);
    }
    return merged;
  }

  sum(first: Lengths, second: Lengths): Lengths {
    this.work += first.length * second.length;
    if (this.work > MOST_WORK) {
      throw invalidSize(
        'The lengths of these rows are too irregular to be fitted to an exact size.',
        msg`Give a count, as in 1000rows, or pass ${option('tail', 'drop')} or ${option('tail', 'cut')}.`,
      );
    }
    const runs: Lengths = [];
    for (const a of first) for (const b of second) runs.push([a[0] + b[0], a[1] + b[1]]);
    return this.union(runs);
  }

  /**
   * Returns the nearest members below and above `target`. Both are `target` if that is a member.
   */
  around(lengths: Lengths, target: number): [below: number, above: number] {
    const from = lengths.findLast(([low]) => low <= target);
    const to = lengths.find(([, high]) => high >= target);
    return [
      from ? this.below(from[0], from[1], target) : -Infinity,
      to ? this.above(to[0], to[1], target) : Infinity,
    ];
  }

  /** Returns the largest member of a range that is not above `target`. */
  private below(low: number, high: number, target: number): number {
    return Math.min(high, target - ((target - low) % this.stride));
  }

  /** Returns the smallest member of a range that is not below `target`. */
  private above(low: number, high: number, target: number): number {
    return Math.max(low, target + ((high - target) % this.stride));
  }

  /**
   * Returns the member of a range that is nearest to `wish`, and the lower one if two are equally
   * near.
   */
  private nearestIn(low: number, high: number, wish: number): number {
    if (wish <= low) return low;
    if (wish >= high) return high;
    const below = this.below(low, high, wish);
    const above = this.above(low, high, wish);
    return above - wish < wish - below ? above : below;
  }

  /**
   * Splits `total` into a member of `first` and a member of `rest`, and returns the former. Among
   * the possible splits, it takes the one whose first member is nearest to `wish`.
   */
  nearestSplit(first: Lengths, rest: Lengths, total: number, wish: number): number | undefined {
    if ((total - first[0][0] - rest[0][0]) % this.stride !== 0) return undefined;
    let best: number | undefined;
    for (const a of first) {
      for (let i = rest.length - 1; i >= 0; i--) {
        const low = Math.max(a[0], total - rest[i][1]);
        const high = Math.min(a[1], total - rest[i][0]);
        if (low > high) continue;
        const near = this.nearestIn(low, high, wish);
        if (best === undefined || Math.abs(near - wish) < Math.abs(best - wish)) best = near;
      }
    }
    return best;
  }
}
