// CRC-32, and arithmetic that gives the CRC of joined runs of bytes from the CRCs of the runs
// alone, as zlib's crc32_combine does. With it, the CRC of gigabytes of filler needs no pass over
// them.
import { builtin } from '../../system/builtin';

// These numbers are polynomials over GF(2), with x^0 in the highest bit.
const POLYNOMIAL = 0xedb88320;
const ONE = 0x80000000;
const X_TO_THE_8 = 0x00800000;
/** Any bytes that are followed by their own CRC, little-endian, have this CRC as a whole. */
const RESIDUE = 0x2144df1c;

/** Computes a CRC-32. To continue an earlier one, pass it as `before`. */
export function crc32(bytes: Uint8Array, before = 0): number {
  return builtin('node:zlib').crc32(bytes, before);
}

function multiply(a: number, b: number): number {
  let product = 0;
  let term = b;
  for (let bit = 31; bit >= 0; bit--) {
    if ((a >>> bit) & 1) product ^= term;
    term = term & 1 ? (term >>> 1) ^ POLYNOMIAL : term >>> 1;
  }
  return product >>> 0;
}

/** A run of bytes, reduced to what is needed to combine its CRC with others. */
export interface CrcRun {
  crc: number;
  /** The polynomial x^(8 × the run's length). */
  shift: number;
}

export function joinedRuns(first: CrcRun, second: CrcRun): CrcRun {
  return {
    crc: (multiply(first.crc, second.shift) ^ second.crc) >>> 0,
    shift: multiply(first.shift, second.shift),
  };
}

/** Returns a run repeated `times` times. It doubles the run, so the work grows with log(times). */
export function repeatedRun(run: CrcRun, times: number): CrcRun {
  if (times === 0) return { crc: 0, shift: ONE };
  const half = repeatedRun(joinedRuns(run, run), Math.floor(times / 2));
  return times % 2 === 0 ? half : joinedRuns(half, run);
}

/** Returns the run for any bytes of this length that end in their own CRC. */
export function selfChecked(length: number): CrcRun {
  return { crc: RESIDUE, shift: repeatedRun({ crc: 0, shift: X_TO_THE_8 }, length).shift };
}
