// Divides a range of numbers into classes, in each of which all numbers have the same written
// length.
import { quotient } from '../../../content/draws';
import { type Class, Op, type Part, part } from '../generate/parts';

/**
 * Returns a class for each sign and number of digits: negative before positive, and short before
 * long. `least` and `most` are given without their decimal point, and must be multiples of `step`.
 */
export function numberClasses(
  least: number,
  most: number,
  places = 0,
  step = 1,
): Array<Required<Class>> {
  const classes: Array<Required<Class>> = [];
  const negative = { sign: -1, from: Math.max(step, -most), to: -least };
  const positive = { sign: 1, from: Math.max(0, least), to: most };
  for (const { sign, from, to } of [negative, positive]) {
    for (let digits = places + 1, low = from; low <= to; digits++) {
      const high = Math.min(to, Number(`1e${digits}`) - 1);
      if (high < low) continue;
      const count = quotient(high - low, step) + 1;
      const amount = digits + (sign < 0 ? 1 : 0) + (places > 0 ? 1 : 0);
      classes.push({ weight: BigInt(count), amount, low: sign * low, count });
      low += count * step;
    }
  }
  return classes;
}

/** Returns the part for a number that is drawn evenly from a range. */
export function numbers(least: number, most: number, places = 0, step = 1): Part {
  return part(Op.Number, numberClasses(least, most, places, step), { places, step });
}
