// Compares byte arrays quickly, by letting Node's native code compare slices of them.

/** For this many bytes, a loop in JavaScript is as fast as a native call. */
const FEW_BYTES = 128;
const FIRST_SLICE = 1024;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * Counts the equal bytes from two offsets on, up to `most`. It compares ever larger slices until
 * one differs, and then bisects that slice.
 */
export function countSame(
  a: Buffer,
  aStart: number,
  b: Buffer,
  bStart: number,
  most: number,
): number {
  const agree = (from: number, to: number): boolean =>
    a.compare(b, bStart + from, bStart + to, aStart + from, aStart + to) === 0;
  let same = 0;
  let end = Math.min(FIRST_SLICE, most);
  while (agree(same, end)) {
    if (end === most) return most;
    same = end;
    end = Math.min(8 * end, most);
  }
  while (end - same > FEW_BYTES) {
    const middle = (same + end) >>> 1;
    if (agree(same, middle)) same = middle;
    else end = middle;
  }
  while (a[aStart + same] === b[bStart + same]) same++;
  return same;
}
