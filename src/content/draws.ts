// Arithmetic on draws. A draw is a random 32-bit number from the key stream. The results must be
// exactly those of native/content/draws.h, because both engines write the same bytes.

const MOST_FOR_ONE_PRODUCT = 2 ** 21;

/** Maps a draw to a number below `count`, by Lemire's method: floor(draw * count / 2^32). */
export function pick(draw: number, count: number): number {
  if (count <= MOST_FOR_ONE_PRODUCT) return (draw * count * 2 ** -32) | 0;
  // The draw is multiplied in two halves, because a double cannot hold a product above 2^53.
  const low = Math.floor(((draw & 0xffff) * count) / 0x10000);
  return Math.floor(((draw >>> 16) * count + low) / 0x10000);
}

/** Maps 52 bits of two draws to a number below `count`, which may be up to 2^53. */
export function pickWide(low: number, high: number, count: number): number {
  return Math.floor(((high & 0xfffff) * 2 ** 32 + low) * 2 ** -52 * count);
}

/** Like `pickWide`, but more even: the chances of two results differ by at most 1 in 2,048. */
export function pickBelow(low: number, high: number, count: number): number {
  if (count <= 2 ** 20) return Math.floor(low * count * 2 ** -32);
  if (count <= 2 ** 40) return pickWide(low, high, count);
  return Number(((BigInt(high) << 32n) | BigInt(low)) % BigInt(count));
}

/** Scrambles the bits of a 32-bit number with the finaliser of MurmurHash3. */
export function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** Integer division. Math.floor(a / b) can be one too high for large numbers, and this cannot. */
export function quotient(a: number, b: number): number {
  return (a - (a % b)) / b;
}
