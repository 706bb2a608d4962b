// --clone writes the start of a pattern, the source, and has the file system reflink it.
import { gcd } from '../content/draws';

const MiB = 1 << 20;
const USUAL_BLOCK = 4096;
const LARGEST_BLOCK = 64 << 10;
/** What a file system needs to note one more reflink. */
const BYTES_PER_REFLINK = 512;

function leastCommonMultiple(a: number, b: number): number {
  return (a / gcd(a, b)) * b;
}

/** The source ends where both the pattern and a block do. 0 says that nothing would be cloned. */
export function cloneSourceLength(period: number, fileLength: number): number {
  const forAnyBlock = leastCommonMultiple(period, LARGEST_BLOCK);
  const unit = forAnyBlock <= 64 * MiB ? forAnyBlock : leastCommonMultiple(period, USUAL_BLOCK);
  // Writing the source then takes about as long as cloning it.
  const wanted = Math.min(Math.max(64 * Math.sqrt(fileLength), MiB), 128 * MiB);
  const length = Math.ceil(wanted / unit) * unit;
  return length < fileLength ? length : 0;
}

/** The space that a cloned file takes. */
export function clonedBytes(fileLength: number, sourceLength: number): number {
  const reflinks = Math.ceil(fileLength / sourceLength);
  return Math.min(fileLength, sourceLength + LARGEST_BLOCK + reflinks * BYTES_PER_REFLINK);
}
