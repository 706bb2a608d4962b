// Sets of possible lengths, and their sums.

import { invalidSize } from '../../../errors';
import { msg, option } from '../../../messages';

/** Rising runs. Each holds its two ends, and what lies between them a stride apart. */
export type Lengths = Array<[low: number, high: number]>;

const MOST_WORK = 1 << 22;

export const exactly = (length: number): Lengths => [[length, length]];

/** For sets whose members all differ by multiples of one stride. */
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

  /** The members next to `target` on each side, which may be itself. */
  around(lengths: Lengths, target: number): [below: number, above: number] {
    const from = lengths.findLast(([low]) => low <= target);
    const to = lengths.find(([, high]) => high >= target);
    return [
      from ? this.below(from[0], from[1], target) : -Infinity,
      to ? this.above(to[0], to[1], target) : Infinity,
    ];
  }

  /** A run's last member up to `target`. */
  private below(low: number, high: number, target: number): number {
    return Math.min(high, target - ((target - low) % this.stride));
  }

  /** A run's first member from `target` on. */
  private above(low: number, high: number, target: number): number {
    return Math.max(low, target + ((high - target) % this.stride));
  }

  /** Of two that are as near, the lower. */
  private nearestIn(low: number, high: number, wish: number): number {
    if (wish <= low) return low;
    if (wish >= high) return high;
    const below = this.below(low, high, wish);
    const above = this.above(low, high, wish);
    return above - wish < wish - below ? above : below;
  }

  /** The member of `first` nearest to `wish`, of those that leave a member of `rest` of `total`. */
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
