// Makes the values of a `unique` field, by passing each row's index through a seeded permutation.
//
// The permutation is a Feistel network on two digits of mixed radix. It can be inverted, so it
// never gives the same value twice. If a result is beyond the last value, the network is applied
// again, which is Black and Rogaway's cycle walking.
import { mix, pick, quotient } from '../../../content/draws';

const ROUND_PAIRS = 2;
/** 2^32 divided by the golden ratio. Adding it gives each round a different key. */
const ROUND_STEP = 0x9e3779b9;

/**
 * Chooses a radix that makes both digits about equally large. Math.sqrt is the same in every
 * runtime.
 */
export function radixFor(count: number): number {
  return Math.ceil(Math.sqrt(count));
}

/** Maps each index below `count` to a different number below `count`. */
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
