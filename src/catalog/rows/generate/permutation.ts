// Unique values: a row's index goes through a keyed shuffle of all the field's values.
//
// It is a Feistel network on two digits of mixed radix, which can be undone and so repeats nothing.
// Where the digits reach past the last value, it is applied again: Black and Rogaway's cycle walk.
import { mix, pick, quotient } from '../../../content/draws';

const ROUND_PAIRS = 2;
/** 2^32 divided by the golden ratio, which sets the rounds' keys apart. */
const ROUND_STEP = 0x9e3779b9;

/** Makes both digits about as large. A square root is exact in every runtime. */
export function radixFor(count: number): number {
  return Math.ceil(Math.sqrt(count));
}

/** A different number below `count` for each index below it. */
export function permuted(index: number, count: number, radix: number, keys: number[]): number {
  const highRadix = quotient(count - 1, radix) + 1;
  let high = quotient(index % count, radix);
  let low = (index % count) % radix;
  do {
    for (let round = 0; round < ROUND_PAIRS; round++) {
      high = (high + pick(mix(low + keys[0] + round * ROUND_STEP), highRadix)) % highRadix;
      low = (low + pick(mix(high + keys[1] + round * ROUND_STEP), radix)) % radix;
    }
  } while (high * radix + low >= count);
  return high * radix + low;
}
