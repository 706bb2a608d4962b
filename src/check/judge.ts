// The first fault of one copy, as plain --check reports it.
import type { CheckResult } from '../types';

export interface Comparison {
  /** Where in the copy the checked range starts and ends, and how long the whole copy should be. */
  position: number;
  end: number;
  expectedBytes: number;
  /** From `position`: the first byte that is wrong or missing, or surplus in a stream. */
  difference?: number;
  /** Absent for a stream that was not read to its end. */
  actualBytes?: number;
}

export function judge({
  position,
  end,
  expectedBytes,
  difference,
  actualBytes,
}: Comparison): CheckResult {
  const isTooLong =
    actualBytes === undefined ? difference === end - position : actualBytes > expectedBytes;
  const isTooShort = actualBytes !== undefined && actualBytes < end;
  if (difference === undefined && !isTooLong) return { ok: true };

  const offset = difference === undefined ? expectedBytes : position + difference;
  if (!isTooLong && !isTooShort) return { ok: false, offset };
  if (actualBytes === undefined) return { ok: false, offset, expectedBytes };
  return { ok: false, offset, expectedBytes, actualBytes };
}
