// Sizes for --clone. It writes only the start of a file, called the source, and asks the file
// system to repeat those blocks as reflinks.
import { gcd } from '../content/draws';

const MiB = 1 << 20;
const USUAL_BLOCK = 4096;
const LARGEST_BLOCK = 64 << 10;
/** The space that a file system needs to record one reflink. */
const BYTES_PER_REFLINK = 512;

function leastCommonMultiple(a: number, b: number): number {
  return (a / gcd(a, b)) * b;
}

/**
 * Chooses the length of the source, which must be a multiple of both the pattern and the block
 * size. Returns 0 if the file is too short for cloning to help.
 */
export function cloneSourceLength(period: number, fileLength: number): number {
  const forAnyBlock = leastCommonMultiple(period, LARGEST_BLOCK);
  const unit = forAnyBlock <= 64 * MiB ? forAnyBlock : leastCommonMultiple(period, USUAL_BLOCK);
  // At this length, writing the source takes about as long as making the reflinks.
  const wanted = Math.min(Math.max(64 * Math.sqrt(fileLength), MiB), 128 * MiB);
  const length = Math.ceil(wanted / unit) * unit;
  return length < fileLength ? length : 0;
}

/** Estimates the disk space that a cloned file takes. */
export function clonedBytes(fileLength: number, sourceLength: number): number {
  const reflinks = Math.ceil(fileLength / sourceLength);
  return Math.min(fileLength, sourceLength + LARGEST_BLOCK + reflinks * BYTES_PER_REFLINK);
}
