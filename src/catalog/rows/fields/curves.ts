// `normal` and `zipf`, as a few hundred weighted ranges: so narrow that the curve shows no steps.
// Math.exp and Math.log differ between runtimes, so both are series here, of exact operations.

import type { Class } from '../generate/parts';
import { numberClasses } from './number-classes';

export const MOST_EXPONENT = 10;
const SERIES_TERMS = 24;
/** A chance has 32 bits, and so nothing of a bell is left beyond this. */
const MOST_DEVIATIONS = 7;
const RANGES_A_DEVIATION = 48;
/** From one range of a zipf to the next, the weight falls by one part in so many. */
const ZIPF_FINENESS = 40;
const WEIGHT_SCALE = 2 ** 60;

/** For x of 0 or less. */
function exp(x: number): number {
  if (x < -0.5) {
    const root = exp(x / 2);
    return root * root;
  }
  let sum = 1;
  for (let n = SERIES_TERMS; n > 0; n--) sum = 1 + (sum * x) / n;
  return sum;
}

/** For x of 1 or more, by the series of the inverse hyperbolic tangent. */
function log(x: number): number {
  if (x >= 2) return Math.LN2 + log(x / 2);
  const ratio = (x - 1) / (x + 1);
  let sum = 0;
  for (let n = SERIES_TERMS; n >= 0; n--) sum = 1 / (2 * n + 1) + sum * ratio * ratio;
  return 2 * ratio * sum;
}

/** Simpson's rule. */
function meanOf(curve: (x: number) => number, from: number, to: number): number {
  return (curve(from) + 4 * curve((from + to) / 2) + curve(to)) / 6;
}

interface Curve {
  /** How many values the range that starts here may have. */
  widthAt(value: number): number;
  /** Of each value in a range. */
  weightOf(from: number, to: number): number;
}

function classesUnder(curve: Curve, least: number, most: number, places: number): Class[] {
  const classes: Class[] = [];
  for (let start = least; start <= most; ) {
    const end = Math.min(most, start + (Math.max(1, curve.widthAt(start)) - 1));
    for (const each of numberClasses(start, end, places)) {
      const from = each.low < 0 ? each.low - (each.count - 1) : each.low;
      const weight = each.count * curve.weightOf(from, from + (each.count - 1));
      classes.push({ ...each, weight: BigInt(Math.round(weight * WEIGHT_SCALE)) });
    }
    start = end + 1;
  }
  return classes;
}

interface Bell {
  mean: number;
  deviation: number;
  places: number;
}

/** A value's chance is that of all the real numbers that round to it. */
export function bellClasses(least: number, most: number, bell: Bell): Class[] {
  const { mean, deviation, places } = bell;
  const height = (offset: number): number => exp((-offset * offset) / (2 * deviation * deviation));
  const curve: Curve = {
    widthAt: () => Math.round(deviation / RANGES_A_DEVIATION),
    weightOf: (from, to) => meanOf(height, from - mean - 0.5, to - mean + 0.5),
  };
  const reach = MOST_DEVIATIONS * deviation;
  return classesUnder(curve, Math.max(least, mean - reach), Math.min(most, mean + reach), places);
}

export function zipfClasses(least: number, most: number, exponent: number): Class[] {
  const rankOf = (value: number): number => value - least + 1;
  const height = (rank: number): number => exp(-exponent * log(rank));
  const curve: Curve = {
    widthAt: (value) => Math.round(rankOf(value) / (ZIPF_FINENESS * Math.max(1, exponent))),
    weightOf: (from, to) => meanOf(height, rankOf(from), rankOf(to)),
  };
  return classesUnder(curve, least, most, 0);
}
