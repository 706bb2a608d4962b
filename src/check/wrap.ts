// Recognises a fake drive, which claims more space than it has and wraps its addresses round.
//
// Write 10 GB to one that really holds 3 GB, and only the last 3 GB survive. All the other 7 GB
// read as bytes from 3, 6 or 9 GB further on. A block that was merely copied to the wrong place
// shows a shift too, but leaves nearly all of the rest right.

/** A fake drive loses at least this share of the data. Less is explained by a bad copy. */
const LEAST_LOST_SHARE = 0.1;
/** Of the lost bytes, this share must be misplaced. A file system's own blocks overwrite the others. */
const LEAST_MISPLACED_SHARE = 0.9;
/** A file system leaves gaps between the data, so a shift is only near to the capacity. */
const TOLERANCE = 0.1;
const SMALLEST_DRIVE = 1 << 20;

export interface WrapEvidence {
  totalBytes: number;
  /** Damaged or missing. */
  lostBytes: number;
  misplacedBytes: number;
  /** The least distance between misplaced bytes and their right place. */
  shortestShift: number;
}

/** Undefined unless the damage is that of a drive that wraps round. */
export function realCapacityOf(evidence: WrapEvidence): number | undefined {
  const { totalBytes, lostBytes, misplacedBytes, shortestShift } = evidence;
  const healthyBytes = totalBytes - lostBytes;
  if (healthyBytes < SMALLEST_DRIVE || lostBytes < LEAST_LOST_SHARE * totalBytes) return undefined;
  if (misplacedBytes < LEAST_MISPLACED_SHARE * lostBytes) return undefined;
  // What fits the drive must be right, and all that does not fit must be lost.
  const mismatch = Math.abs(shortestShift - healthyBytes);
  return mismatch <= TOLERANCE * Math.min(healthyBytes, lostBytes) ? shortestShift : undefined;
}
