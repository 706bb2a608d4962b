// How much of a pattern --clone writes, for the file system to share.
import { gcd } from '../content/draws';

const MiB = 1 << 20;
const [USUAL_BLOCK, LARGEST_BLOCK] = [4096, 64 << 10];
/** What a file system needs to note one more use of the cloneSource. */
const BYTES_PER_USE = 512;

/** A cloneSource ends where both the pattern and a block do. 0 says that none would be shared. */
export function cloneSourceLength(period: number, length: number): number {
  const unitFor = (block: number): number => (period / gcd(period, block)) * block;
  const unit = unitFor(unitFor(LARGEST_BLOCK) <= 64 * MiB ? LARGEST_BLOCK : USUAL_BLOCK);
  // Writing it then takes about as long as sharing it.
  const wanted = Math.min(Math.max(64 * Math.sqrt(length), MiB), 128 * MiB);
  const cloneSource = Math.ceil(wanted / unit) * unit;
  return cloneSource < length ? cloneSource : 0;
}

/** The space that a cloned file takes. */
export function clonedBytes(length: number, cloneSource: number): number {
  return Math.min(
    length,
    cloneSource + LARGEST_BLOCK + Math.ceil(length / cloneSource) * BYTES_PER_USE,
  );
}
