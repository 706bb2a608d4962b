// CRC-32, and the CRC of joined runs of bytes from their own CRCs, as in zlib's crc32_combine.
import { builtin } from '../../system/builtin';

// Polynomials over GF(2), with x^0 in the top bit.
const POLYNOMIAL = 0xedb88320;
const ONE = 0x80000000;
const X_TO_THE_8 = 0x00800000;
/** The CRC of any bytes that end in their own CRC, little-endian. */
const RESIDUE = 0x2144df1c;

/** `before` is the CRC of the bytes that lead up to these. */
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

/** All that a CRC needs to know of some bytes. */
export interface Run {
  crc: number;
  /** x^(8 × their length) */
  shift: number;
}

export function joinedRuns(first: Run, second: Run): Run {
  return {
    crc: (multiply(first.crc, second.shift) ^ second.crc) >>> 0,
    shift: multiply(first.shift, second.shift),
  };
}

/** By repeated doubling. */
export function repeatedRun(run: Run, times: number): Run {
  if (times === 0) return { crc: 0, shift: ONE };
  const half = repeatedRun(joinedRuns(run, run), Math.floor(times / 2));
  return times % 2 === 0 ? half : joinedRuns(half, run);
}

/** Any bytes of this length that end in their own CRC. */
export function selfChecked(length: number): Run {
  return { crc: RESIDUE, shift: repeatedRun({ crc: 0, shift: X_TO_THE_8 }, length).shift };
}
