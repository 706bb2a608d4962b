// A dying drive or cable gives a wrong answer once, and the right one when it is asked again. So a
// fault of an earlier read is never dropped: where the last read is right, it becomes `unstable`.
import type { FoundRange } from './range-finder';

/** A stretch of the copy that an earlier read got wrong. */
export interface EarlierFault {
  offset: number;
  length: number;
  /** Set if the read failed, so that all of the stretch is in doubt. Otherwise only its first byte is sure to have been wrong. */
  hasFailed?: boolean;
}

/** Passes on the ranges that the last read finds, with the unstable ones in their places between. */
export class UnstableRanges {
  /** In order of their offsets. */
  private readonly waiting: EarlierFault[] = [];
  /** The end of the last range that was passed on. */
  private end = 0;

  constructor(private readonly onRange: (range: FoundRange) => void) {}

  /** Must be called before any range that ends after the fault's start is added. */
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
    // An empty file has no bytes to be wrong, but it can fail to open.
    const isEmptyFile = fault.length === 0 && limit === Infinity;
    if (end <= offset && !isEmptyFile) return;
    this.end = end;
    this.onRange({ offset, length: end - offset, kind: 'unstable' });
  }
}
