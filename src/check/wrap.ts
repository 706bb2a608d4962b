// Recognises a fake drive, which claims more space than it has and wraps its addresses around.
//
// If 10 GB are written to a drive that really holds 3 GB, only the last 3 GB survive. The other 7
// GB read as bytes from 3, 6 or 9 GB further on. A block that was merely copied to the wrong place
// is shifted too, but then nearly all other bytes are right.

/** A fake drive loses at least this share of the data. A smaller loss can come from a bad copy. */
const LEAST_LOST_SHARE = 0.1;
/**
 * At least this share of the lost bytes must be misplaced. The file system's own records overwrite
 * the rest.
 */
const LEAST_MISPLACED_SHARE = 0.9;
/** A file system leaves gaps between data, so the shift equals the real capacity only roughly. */
const TOLERANCE = 0.1;
const SMALLEST_DRIVE = 1 << 20;

export interface WrapEvidence {
  totalBytes: number;
  /** The bytes that are damaged or missing. */
  lostBytes: number;
  misplacedBytes: number;
  /** The shortest distance between any misplaced bytes and their right place. */
  shortestShift: number;
}

/**
 * Returns the drive's real capacity, or undefined if the damage does not look like a fake drive's.
 */
export function realCapacityOf(evidence: WrapEvidence): number | undefined {
  const { totalBytes, lostBytes, misplacedBytes, shortestShift } = evidence;
  const healthyBytes = totalBytes - lostBytes;
  if (healthyBytes < SMALLEST_DRIVE || lostBytes < LEAST_LOST_SHARE * totalBytes) return undefined;
  if (misplacedBytes < LEAST_MISPLACED_SHARE * lostBytes) return undefined;
  // What fits the drive must be right, and all that does not fit must be lost.
  const mismatch = Math.abs(shortestShift - healthyBytes);
  return mismatch <= TOLERANCE * Math.min(healthyBytes, lostBytes) ? shortestShift : undefined;
}
