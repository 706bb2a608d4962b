// Encodes a JPEG block that has more than one colour, which happens when --pixels makes the cells
// smaller than a block (T.81, A.3.3 and F.1.2.2). The transform uses only whole numbers, so that
// every runtime gives the same bytes.
import { type Bits, bitLength } from './binary';

const SIDE = 8;
export const DETAIL_STEP = 32;
/** The values of cos(k × π / 16) for k from 0 to 8, multiplied by 2^11. */
const COSINES = [2048, 2009, 1892, 1703, 1448, 1138, 784, 400, 0];
const COSINE_SCALE = 2048;
const LONGEST_ZERO_RUN = 15;
const MOST_VALUE_BITS = 6;
/**
 * The Huffman symbols. The high four bits count preceding zeros, and the low four give the bit
 * length of the value. All of them have codes of the same length.
 */
export const DETAIL_SYMBOLS = Array.from(
  { length: (LONGEST_ZERO_RUN + 1) * MOST_VALUE_BITS },
  (_, i) => (Math.floor(i / MOST_VALUE_BITS) << 4) | ((i % MOST_VALUE_BITS) + 1),
).concat(LONGEST_ZERO_RUN << 4);
export const DETAIL_CODE_LENGTH = 8;
/** These codes start with a one bit, because a zero bit is the code for the end of the block. */
const FIRST_CODE = 0x80;

function basis(frequency: number, at: number): number {
  if (frequency === 0) return COSINES[4];
  const turn = ((2 * at + 1) * frequency) % 32;
  const angle = Math.min(turn, 32 - turn);
  return angle <= SIDE ? COSINES[angle] : -COSINES[2 * SIDE - angle];
}

function* zigzag(): Generator<[across: number, down: number]> {
  for (let diagonal = 1; diagonal <= 2 * (SIDE - 1); diagonal++) {
    for (let step = 0; step <= diagonal; step++) {
      const across = diagonal % 2 === 0 ? step : diagonal - step;
      if (across < SIDE && diagonal - across < SIDE) yield [across, diagonal - across];
    }
  }
}

function putSymbol(bits: Bits, symbol: number): void {
  bits.put(DETAIL_CODE_LENGTH, FIRST_CODE + DETAIL_SYMBOLS.indexOf(symbol));
}

/**
 * Writes the AC coefficients for 64 brightness levels, given row by row. Returns whether an
 * end-of-block code must follow.
 */
export function putDetail(bits: Bits, levels: number[]): boolean {
  let zeros = 0;
  for (const [across, down] of zigzag()) {
    let sum = 0;
    for (const [i, level] of levels.entries())
      sum += level * basis(across, i % SIDE) * basis(down, i >> 3);
    const value = Math.round(sum / (4 * COSINE_SCALE * COSINE_SCALE * DETAIL_STEP));
    if (value === 0) {
      zeros++;
      continue;
    }
    for (; zeros > LONGEST_ZERO_RUN; zeros -= LONGEST_ZERO_RUN + 1)
      putSymbol(bits, LONGEST_ZERO_RUN << 4);
    const length = bitLength(Math.abs(value));
    putSymbol(bits, (zeros << 4) | length);
    bits.put(length, value < 0 ? value + (1 << length) - 1 : value);
    zeros = 0;
  }
  return zeros > 0;
}
