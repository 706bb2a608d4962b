// Groups the wrong bytes of a file into ranges, and decides the kind of each, such as `zeros` or
// `flipped`. docs/checking.md defines the kinds.
//
// The finder holds a sliding window of the file, and the same window of the expected content. Wrong
// bytes whose kind is not known yet are called foreign.

import { GAP } from '../engine/engine';
import { countSame } from '../system/bytes';
import type { DamageKind } from '../types';
import type { Expected } from './expected';
import { Locator, SAMPLE } from './locator';

const MOST_FLIPPED_BITS = 8;
/**
 * Within other damage, a run of zeros becomes a range of its own if at least this many are wrong.
 */
const FEWEST_ZEROS = 24;
/** Within foreign bytes, the finder looks for zeros and for misplaced bytes at these intervals. */
const ZERO_STEP = 256;
const LOCATE_STEP = 4096;

const MOST_ZEROS_AFTER = 4096;

const WINDOW = 1 << 20;
/** The window keeps this many bytes before the cursor, and needs this many after it. */
const BEHIND = 16 << 10;
const AHEAD = 2 * GAP;

let zeros: Buffer | undefined;

function countZeros(bytes: Buffer, from: number, most: number): number {
  zeros ??= Buffer.alloc(WINDOW);
  return countSame(bytes, from, zeros, 0, most);
}

/** A damaged range. Its offsets count from the start of the content. */
export interface FoundRange {
  offset: number;
  length: number;
  kind: DamageKind;
  from?: number;
  /** For `misplaced`: the distance from the range's offset to `from`. */
  shift?: number;
  bits?: number;
  /** For `changed`: how many zeros follow the range in the expected content, up to 4,096. */
  zerosAfter?: number;
  /** The error code, for a file that is `unreadable` because it could not be opened. */
  errorCode?: string;
}

/** A range whose end has not been found yet. */
interface OpenRange {
  /** A `foreign` range becomes `flipped`, `zeros` or `changed` when it ends. */
  kind: 'zeros' | 'misplaced' | 'foreign';
  offset: number;
  /** For `misplaced`: the distance from the range's offset to the place where its bytes belong. */
  shift: number;
  /** For `foreign`: the offset at which to look for misplaced bytes next. */
  locateAt: number;
}

function countBits(byte: number): number {
  let count = 0;
  for (let rest = byte; rest > 0; rest >>= 1) count += rest & 1;
  return count;
}

export class RangeFinder {
  private readonly actual: Buffer;
  private readonly wanted: Buffer;
  private readonly locator?: Locator;
  /** `base` is the offset of the window's first byte, and `length` is how many bytes it holds. */
  private base = 0;
  private length = 0;
  /**
   * The index in the window up to which all bytes are classified. While a range is open, the cursor
   * is on its last wrong byte so far.
   */
  private cursor = 0;
  private open?: OpenRange;

  /** `size` is the most bytes that the finder will be given, which limits the window's memory. */
  constructor(
    private readonly expected: Expected,
    size: number,
    private readonly onRange: (range: FoundRange) => void,
  ) {
    this.actual = Buffer.allocUnsafeSlow(Math.min(size, WINDOW));
    this.wanted = Buffer.allocUnsafeSlow(Math.min(size, WINDOW));
    this.locator = Locator.of(expected);
  }

  /** Whether the window is empty, so that the finder can start again at any offset. */
  get isIdle(): boolean {
    return this.length === 0;
  }

  /** Sets the offset of the next bytes. The finder must be idle. */
  startAt(offset: number): void {
    this.base = offset;
    this.cursor = 0;
  }

  /**
   * Copies as many of the file's next bytes into the window as fit, and returns how many that were.
   */
  take(bytes: Uint8Array): number {
    const taken = bytes.subarray(0, WINDOW - this.length);
    const end = this.length + taken.length;
    this.actual.set(taken, this.length);
    this.expected.render(this.base + this.length, this.wanted.subarray(this.length, end));
    this.length = end;
    if (end === WINDOW) this.slide();
    return taken.length;
  }

  /**
   * Classifies all that is left in the window. Call it at the end of the file, and before a gap.
   */
  finish(): void {
    this.judgeUpTo(this.length);
    if (this.open) this.close(this.open, this.cursor);
    this.length = 0;
    this.cursor = 0;
  }

  private slide(): void {
    this.judgeUpTo(WINDOW - AHEAD);
    const rest = WINDOW - this.cursor;
    if (!this.open && this.countRight(this.cursor, rest) === rest) {
      this.length = 0;
      return;
    }
    const dropped = this.cursor - BEHIND;
    this.actual.copyWithin(0, dropped);
    this.wanted.copyWithin(0, dropped);
    this.base += dropped;
    this.length -= dropped;
    this.cursor -= dropped;
  }

  private judgeUpTo(limit: number): void {
    // The loop can end before the limit, because the cursor of an open range stays on a wrong byte.
    while (this.cursor < limit) {
      const { open } = this;
      if (!open) this.openNextRange(limit);
      else if (open.kind === 'foreign') this.followForeign(open, limit);
      else if (!this.followRun(open)) return;
    }
  }

  private countRight(from: number, most: number): number {
    return countSame(this.actual, from, this.wanted, from, most);
  }

  /**
   * Returns the index of the last wrong byte after `from`, up to `to`, or `from` if there is none.
   */
  private lastWrong(from: number, to: number): number {
    let at = Math.min(to, this.length - 1);
    while (at > from && this.actual[at] === this.wanted[at]) at--;
    return Math.max(at, from);
  }

  private openNextRange(limit: number): void {
    this.cursor += this.countRight(this.cursor, limit - this.cursor);
    if (this.cursor === limit) return;
    const offset = this.base + this.cursor;
    this.open = { kind: 'foreign', offset, shift: 0, locateAt: offset };
  }

  /**
   * Follows a foreign range, by jumping to the furthest wrong byte that is near enough to belong to
   * it.
   */
  private followForeign(open: OpenRange, limit: number): void {
    while (this.cursor < limit) {
      const { cursor } = this;
      if (this.actual[cursor] === 0 && this.turnsToZeros(open)) return;
      if (this.base + cursor >= open.locateAt && this.turnsToMisplaced(open, cursor)) return;
      this.cursor = this.lastWrong(cursor, cursor + ZERO_STEP);
      if (this.cursor === cursor) this.cursor = this.lastWrong(cursor, cursor + GAP);
      if (this.cursor > cursor) continue;
      const lastSample = cursor + 1 - SAMPLE;
      if (this.base + lastSample > open.offset && this.turnsToMisplaced(open, lastSample)) return;
      this.close(open, cursor);
      return;
    }
  }

  private turnsToZeros(open: OpenRange): boolean {
    const { actual, wanted } = this;
    const first = Math.max(0, open.offset - this.base);
    let start = this.cursor;
    while (start > first && actual[start - 1] === 0) start--;
    let wrongZeros = 0;
    const end = Math.min(this.length, this.cursor + GAP);
    for (let at = start; at < end && actual[at] === 0 && wrongZeros < FEWEST_ZEROS; at++) {
      if (wanted[at] !== 0) wrongZeros++;
    }
    if (wrongZeros < FEWEST_ZEROS) return false;
    this.cut(open, start, 'zeros', 0);
    return true;
  }

  private turnsToMisplaced(open: OpenRange, sample: number): boolean {
    const { actual, base, expected } = this;
    open.locateAt = base + sample + LOCATE_STEP;
    const found = sample + SAMPLE <= this.length ? this.locator?.locate(actual, sample) : undefined;
    const shift = found ? found.offset - (base + found.at) : 0;
    if (!found || shift === 0) return false;
    // The misplaced bytes may start before the sample, so they are compared backwards from it.
    const room = Math.min(found.at - Math.max(0, open.offset - base), found.offset, BEHIND);
    const before = Buffer.allocUnsafe(room);
    expected.render(found.offset - room, before);
    let back = 0;
    while (back < room && before[room - 1 - back] === actual[found.at - 1 - back]) back++;
    this.cut(open, found.at - back, 'misplaced', shift);
    return true;
  }

  /**
   * Ends the foreign range before `runStart`, and opens a range of another kind at the next wrong
   * byte.
   */
  private cut(open: OpenRange, runStart: number, kind: OpenRange['kind'], shift: number): void {
    const first = open.offset - this.base;
    if (runStart > first) this.close(open, this.lastWrong(Math.max(0, first), runStart - 1));
    this.cursor = runStart;
    while (this.actual[this.cursor] === this.wanted[this.cursor]) this.cursor++;
    this.open = { kind, offset: this.base + this.cursor, shift, locateAt: 0 };
  }

  /** Follows a range of zeros or misplaced bytes. Returns whether it ended within the window. */
  private followRun(open: OpenRange): boolean {
    const runEnd = this.cursor + this.lengthOfRun(open);
    for (;;) {
      const reach = this.cursor + GAP;
      const next = this.lastWrong(this.cursor, Math.min(reach, runEnd - 1));
      if (next > this.cursor) {
        this.cursor = next;
      } else if (runEnd === this.length && reach >= this.length) {
        return false;
      } else {
        this.close(open, this.cursor);
        return true;
      }
    }
  }

  private lengthOfRun({ kind, shift }: OpenRange): number {
    const { actual, cursor, length } = this;
    if (kind === 'misplaced') {
      return this.expected.countSame(this.base + cursor + shift, actual, cursor, length, false);
    }
    return countZeros(actual, cursor, length - cursor);
  }

  private close(open: OpenRange, last: number): void {
    const { offset, kind, shift } = open;
    const length = this.base + last + 1 - offset;
    if (kind === 'zeros') this.onRange({ offset, length, kind });
    else if (kind === 'misplaced')
      this.onRange({ offset, length, kind, from: offset + shift, shift });
    else this.onRange(this.judgeForeign(offset, length));
    this.open = undefined;
    this.cursor = last + 1;
  }

  private judgeForeign(offset: number, length: number): FoundRange {
    const { actual, wanted } = this;
    const first = offset - this.base;
    // A range whose start has left the window is too long to be a few flipped bits or zeros.
    if (first < 0) return { offset, length, kind: 'changed' };
    let bits = 0;
    let isAllZero = true;
    for (let at = first; at < first + length && (isAllZero || bits <= MOST_FLIPPED_BITS); at++) {
      bits += countBits(actual[at] ^ wanted[at]);
      isAllZero &&= actual[at] === 0;
    }
    if (isAllZero) return { offset, length, kind: 'zeros' };
    if (bits <= MOST_FLIPPED_BITS) return { offset, length, kind: 'flipped', bits };
    const end = first + length;
    const zerosAfter = countZeros(wanted, end, Math.min(MOST_ZEROS_AFTER, this.length - end));
    return { offset, length, kind: 'changed', zerosAfter };
  }
}
