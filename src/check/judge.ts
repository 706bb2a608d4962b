// Turns a comparison into the result of a plain --check, which reports only the first fault.
import type { CheckResult } from '../types';

export interface Comparison {
  /**
   * `position` and `end` give the checked range of the file. `expectedBytes` is its right length.
   */
  position: number;
  end: number;
  expectedBytes: number;
  /** The first byte that is wrong or missing, or extra in a stream, counted from `position`. */
  difference?: number;
  /** The real length. It is absent for a stream that was not read to its end. */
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
