// Searches over bytes, in slices that Node compares natively.

/** A loop is as quick as a call for this many. */
const FEW_BYTES = 128;
const FIRST_SLICE = 1024;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** How many bytes agree from these two places on, up to `most`. A galloping search. */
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
