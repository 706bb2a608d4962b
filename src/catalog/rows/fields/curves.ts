// The distributions of the fields `normal` and `zipf`. Each is approximated by a few hundred
// weighted ranges, which are narrow enough to look like a smooth curve. Math.exp and Math.log
// differ between runtimes, so this file computes both as series.

import type { Class } from '../generate/parts';
import { numberClasses } from './number-classes';

export const MOST_EXPONENT = 10;
const SERIES_TERMS = 24;
/**
 * Chances have 32 bits, so a value further than this many deviations from the mean is never drawn.
 */
const MOST_DEVIATIONS = 7;
const RANGES_A_DEVIATION = 48;
/**
 * From one range of a zipf distribution to the next, the weight falls by about one part in this
 * many.
 */
const ZIPF_FINENESS = 40;
const WEIGHT_SCALE = 2 ** 60;

/** Computes e^x for an x of 0 or less. */
function exp(x: number): number {
  if (x < -0.5) {
    const root = exp(x / 2);
    return root * root;
  }
  let sum = 1;
  for (let n = SERIES_TERMS; n > 0; n--) sum = 1 + (sum * x) / n;
  return sum;
}

/**
 * Computes the natural logarithm for an x of 1 or more, by the series of the inverse hyperbolic
 * tangent.
 */
function log(x: number): number {
  if (x >= 2) return Math.LN2 + log(x / 2);
  const ratio = (x - 1) / (x + 1);
  let sum = 0;
  for (let n = SERIES_TERMS; n >= 0; n--) sum = 1 / (2 * n + 1) + sum * ratio * ratio;
  return 2 * ratio * sum;
}

/** Estimates the mean height of a curve between two points, by Simpson's rule. */
function meanOf(curve: (x: number) => number, from: number, to: number): number {
  return (curve(from) + 4 * curve((from + to) / 2) + curve(to)) / 6;
}

interface Curve {
  /** The most values that a range may have if it starts at `value`. */
  widthAt(value: number): number;
  /** The weight of each value in the range from `from` to `to`. */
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

/**
 * The classes of a normal distribution. A value has the chance of all real numbers that round to
 * it.
 */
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
