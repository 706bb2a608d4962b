// Follows one copy from its start to its end, in pieces of any length, and reports its damage.
import { asBuffer } from '../system/bytes';
import type { Expected } from './expected';
import { type FoundRange, RangeFinder } from './range-finder';
import { type EarlierFault, UnstableRanges } from './unstable';

/** A range of the content, and where it lies in the copy. */
export interface CheckedRange {
  start: number;
  length: number;
  position: number;
}

export class Scanner {
  /** How many of the extent's bytes have been seen, and how many beyond its end. */
  private seen: number;
  private extra = 0;
  /** Made at the first wrong byte, since healthy bytes need no window. */
  private finder?: RangeFinder;
  private unreadable?: FoundRange;
  private readonly ranges: UnstableRanges;

  /** `onRange` gets offsets in the copy. The first `known` bytes are right, and are not given. */
  constructor(
    private readonly expected: Expected,
    private readonly extent: CheckedRange,
    onRange: (range: FoundRange) => void,
    known = 0,
  ) {
    this.seen = known;
    this.ranges = new UnstableRanges(onRange);
  }

  /** Its offset is in the copy. It must come before the bytes that it is about. */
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

  /** For a file, whose extra bytes need not be read. */
  addExtra(length: number): void {
    this.extra += length;
  }

  /** `end` is where extra bytes start in the content. */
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
