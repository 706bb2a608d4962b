// Takes the bytes of one file or stream in order, in pieces of any length, and reports its damage.
import { asBuffer } from '../system/bytes';
import type { Expected } from './expected';
import { type FoundRange, RangeFinder } from './range-finder';
import { type EarlierFault, UnstableRanges } from './unstable';

/** `start` and `length` give a range of the content. `position` is its offset in the file. */
export interface CheckedRange {
  start: number;
  length: number;
  position: number;
}

export class Scanner {
  /** `seen` counts the bytes of the range that have arrived, and `extra` those after its end. */
  private seen: number;
  private extra = 0;
  /**
   * The finder is created at the first wrong byte, because a healthy file does not need its memory.
   */
  private finder?: RangeFinder;
  private unreadable?: FoundRange;
  private readonly ranges: UnstableRanges;

  /**
   * `onRange` receives offsets in the file. The first `known` bytes are taken as right, and must
   * not be passed to `add`.
   */
  constructor(
    private readonly expected: Expected,
    private readonly extent: CheckedRange,
    onRange: (range: FoundRange) => void,
    known = 0,
  ) {
    this.seen = known;
    this.ranges = new UnstableRanges(onRange);
  }

  /**
   * Records a fault from an earlier read, by its offset in the file. Call it before adding those
   * bytes.
   */
  addEarlierFault(fault: EarlierFault): void {
    this.ranges.addEarlierFault(fault);
  }

  add(piece: Uint8Array): void {
    this.endUnreadable();
    const bytes = asBuffer(piece);
    const end = Math.min(bytes.length, this.extent.length - this.seen);
    const offset = this.extent.start + this.seen;
    let at = 0;
    while (at < end) {
      if (!this.finder || this.finder.isIdle) {
        at += this.expected.countSame(offset + at, bytes, at, end, true);
        if (at === end) break;
        this.finder ??= new RangeFinder(this.expected, this.extent.length, (range) =>
          this.report(range),
        );
        this.finder.startAt(offset + at);
      }
      at += this.finder.take(bytes.subarray(at, end));
    }
    this.seen += end;
    this.extra += bytes.length - end;
  }

  addUnreadable(length: number): void {
    this.finder?.finish();
    this.unreadable ??= { offset: this.extent.start + this.seen, length: 0, kind: 'unreadable' };
    this.unreadable.length += length;
    this.seen += length;
  }

  /** Counts extra bytes without seeing them. A file's length shows how many there are. */
  addExtra(length: number): void {
    this.extra += length;
  }

  /** Reports the last ranges. `end` is the offset in the content at which extra bytes start. */
  finish(end: number = this.extent.start + this.extent.length): void {
    const { start, length } = this.extent;
    this.finder?.finish();
    this.endUnreadable();
    if (this.seen < length) {
      this.report({ offset: start + this.seen, length: length - this.seen, kind: 'truncated' });
    }
    if (this.extra > 0) this.report({ offset: end, length: this.extra, kind: 'extra' });
    this.ranges.finish();
  }

  private endUnreadable(): void {
    if (this.unreadable) this.report(this.unreadable);
    this.unreadable = undefined;
  }

  private report(range: FoundRange): void {
    const { start, position } = this.extent;
    range.offset += position - start;
    this.ranges.addFound(range);
  }
}
