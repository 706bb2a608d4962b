import { builtin } from '../../system/builtin';

// Polynomials over GF(2), with x^0 in the top bit.
const POLYNOMIAL = 0xedb88320;
const X_TO_THE_8 = 0x00800000;

export function crc32(bytes: Uint8Array): number {
  return builtin('node:zlib').crc32(bytes);
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31, term = b; bit >= 0; bit--) {
    if ((a >>> bit) & 1) product ^= term;
    term = (term >>> 1) ^ (term & 1 ? POLYNOMIAL : 0);
  }
  return product >>> 0;
}

/** All that a CRC needs to know of some bytes. */
export interface Run {
  crc: number;
  /** x^(8 × their length) */
  shift: number;
}

export function joined(first: Run, second: Run): Run {
  return {
    crc: (multiply(first.crc, second.shift) ^ second.crc) >>> 0,
    shift: multiply(first.shift, second.shift),
  };
}

export function repeated(run: Run, times: number): Run {
  if (times === 0) return { crc: 0, shift: 0x80000000 };
  const half = repeated(joined(run, run), Math.floor(times / 2));
  return times % 2 === 0 ? half : joined(half, run);
}

/** Any bytes that end in their own CRC, little-endian, have the same CRC. */
export function selfChecked(length: number): Run {
  return { crc: 0x2144df1c, shift: repeated({ crc: 0, shift: X_TO_THE_8 }, length).shift };
}
