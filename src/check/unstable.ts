// A failing drive or cable may give wrong bytes once, and right ones on the next read. So a fault
// from an earlier read is never forgotten: if the last read is right, it is reported as `unstable`.
import type { FoundRange } from './range-finder';

/** A range of the file that an earlier read got wrong. */
export interface EarlierFault {
  offset: number;
  length: number;
  /**
   * Set if the read failed, so that the whole range is in doubt. Otherwise only its first byte is
   * certain to have been wrong.
   */
  hasFailed?: boolean;
}

/**
 * Merges the faults of earlier reads with the ranges that the last read finds, in order of offset.
 */
export class UnstableRanges {
  /** The earlier faults that have not been reported yet, sorted by offset. */
  private readonly waiting: EarlierFault[] = [];
  /** The end of the last range that was reported. */
  private end = 0;

  constructor(private readonly onRange: (range: FoundRange) => void) {}

  /** Call this before adding any range that ends after the fault's start. */
  addEarlierFault(fault: EarlierFault): void {
    const place = this.waiting.findLastIndex(({ offset }) => offset <= fault.offset) + 1;
    this.waiting.splice(place, 0, fault);
  }

  addFound(range: FoundRange): void {
    const end = range.offset + range.length;
    const reached = this.waiting.findIndex(({ offset }) => offset >= end);
    for (const fault of this.waiting.splice(0, reached < 0 ? this.waiting.length : reached)) {
      this.reportBefore(range.offset, fault);
      const rest = fault.offset + fault.length - end;
      if (fault.hasFailed && rest > 0)
        this.waiting.unshift({ ...fault, offset: end, length: rest });
    }
    this.end = end;
    this.onRange(range);
  }

  finish(): void {
    for (const fault of this.waiting.splice(0)) this.reportBefore(Infinity, fault);
  }

  private reportBefore(limit: number, fault: EarlierFault): void {
    const offset = Math.max(fault.offset, this.end);
    const end = Math.min(fault.offset + fault.length, limit);
    // An empty file has no bytes that could be wrong, but opening it can fail.
    const isEmptyFile = fault.length === 0 && limit === Infinity;
    if (end <= offset && !isEmptyFile) return;
    this.end = end;
    this.onRange({ offset, length: end - offset, kind: 'unstable' });
  }
}
