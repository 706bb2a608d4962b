// Turning 32-bit draws into choices, exactly as native/content/draws.h does.

const MOST_FOR_ONE_PRODUCT = 2 ** 21;

/** Lemire's multiply-and-shift: floor(draw * count / 2^32). */
export function pick(draw: number, count: number): number {
  if (count <= MOST_FOR_ONE_PRODUCT) return (draw * count * 2 ** -32) | 0;
  // In halves, since the whole product may pass 2^53.
  const low = Math.floor(((draw & 0xffff) * count) / 0x10000);
  return Math.floor(((draw >>> 16) * count + low) / 0x10000);
}

/** A choice for counts below 2^53, from 52 bits of two draws. */
export function pickWide(low: number, high: number, count: number): number {
  return Math.floor(((high & 0xfffff) * 2 ** 32 + low) * 2 ** -52 * count);
}

/** A choice for counts below 2^53, none of which is likelier than another by more than 1 in 2,048. */
export function pickBelow(low: number, high: number, count: number): number {
  if (count <= 2 ** 20) return Math.floor(low * count * 2 ** -32);
  if (count <= 2 ** 40) return pickWide(low, high, count);
  return Number(((BigInt(high) << 32n) | BigInt(low)) % BigInt(count));
}

/** MurmurHash3's 32-bit finaliser. */
export function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** floor(a / b), exact even where the quotient in doubles would round up. */
export function quotient(a: number, b: number): number {
  return (a - (a % b)) / b;
}
