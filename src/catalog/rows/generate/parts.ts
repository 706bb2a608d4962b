// This folder generates the bytes of rows in JavaScript, as native/content/row_*.h does in C++.
// render.ts finds the block of rows at an offset, deck.ts decides their lengths, and writer.ts
// writes them.
//
// This file defines parts, which are all that either engine knows about fields. Every field is
// converted to a few parts, with its quotes and escapes already applied. `name`, for example, is a
// Table of first names, and a Table of last names with a space as its prefix.
import type { Format } from '../../../content/content';
import { gcd } from '../../../content/draws';

export const LONGEST_ROW = 1 << 20;
export const MOST_DIGITS = 16;
const NOTHING = new Uint8Array();
const NO_SLOTS = new Uint32Array();

/** The kinds of part. native/content/row_parts.h lists them in the same order. */
export enum Op {
  Literal,
  Row,
  Clock,
  Table,
  Number,
  Time,
  Characters,
  Uuid,
  Repeat,
  UniqueNumber,
  UniqueMask,
}

/**
 * One piece of a row. Its values are divided into classes, and all values of a class have the same
 * length.
 */
export interface Part {
  op: Op;
  /** Fixed text that is written before every value. */
  prefix: Uint8Array;
  /** For each class except the first, the place (below 2^32) at which it starts. See deck.ts. */
  boundaries: Uint32Array;
  /**
   * For each class, the length of its values. For Repeat and Row, it is how often the value is
   * written.
   */
  amounts: Uint32Array;
  /**
   * If above 1, there are this many equally likely classes, whose amounts count up from
   * `amounts[0]`.
   */
  evenClasses: number;
  /**
   * For each class, `lows` has its first value or its offset in `text`, and `counts` its number of
   * values.
   */
  lows: number[];
  counts: number[];
  /**
   * Depending on `op`: a table's entries, an alphabet, a stencil, or the text for a missing value.
   */
  text: Uint8Array;
  /** The offsets of a stencil's variable bytes, and what goes into each. See stencil.ts. */
  slots: Uint32Array;
  sources: Uint8Array;
  /** The decimal places of a number. */
  places: number;
  /** The difference between one value and the next. */
  step: number;
  /**
   * The row number is divided by this. A clock shown in epoch seconds divides its milliseconds by
   * 1000.
   */
  divisor: number;
  /** A shorter number is padded to this width with the byte `fill`. */
  width: number;
  fill: number;
  /** The text before and after a row number. It is left out if the number is missing. */
  opening: Uint8Array;
  closing: Uint8Array;
  /** The base in which a unique value's index is split into two digits. See permutation.ts. */
  radix: number;
  inner: Part[];
  /** The field as it was typed, if it is a choice or may be missing. Only a warning uses this. */
  countedAs?: string;
  /** Set for the row numbers of a workbook's sheet, which start again in each piece of --split. */
  restarts?: boolean;
}

export interface RowsFormat extends Format {
  parts: Part[];
  blockRows: number;
  longestRow: number;
}

export interface Class {
  weight: bigint;
  amount: number;
  low?: number;
  count?: number;
}

/**
 * Returns the place (below 2^32) at which a class starts, from the total weight of the classes
 * before it.
 */
export function boundaryAt(weightBefore: bigint, totalWeight: bigint): number {
  return Number((weightBefore << 32n) / totalWeight);
}

export function part(op: Op, all: Class[], rest?: Partial<Part>): Part {
  const classes = all.filter(({ weight }) => weight > 0n);
  const total = classes.reduce((sum, { weight }) => sum + weight, 0n);
  let before = 0n;
  const cutAfter = ({ weight }: Class): number => {
    before += weight;
    return boundaryAt(before, total);
  };
  return {
    op,
    prefix: NOTHING,
    boundaries: Uint32Array.from(classes.slice(0, -1), cutAfter),
    amounts: Uint32Array.from(classes, ({ amount }) => amount),
    evenClasses: 1,
    lows: classes.map(({ low }) => low ?? 0),
    counts: classes.map(({ count }) => count ?? 1),
    text: NOTHING,
    slots: NO_SLOTS,
    sources: NOTHING,
    places: 0,
    step: 1,
    divisor: 1,
    width: 0,
    fill: 0,
    opening: NOTHING,
    closing: NOTHING,
    radix: 1,
    inner: [],
    ...rest,
  };
}

export function only(amount: number, low?: number, count?: number): Class[] {
  return [{ weight: 1n, amount, low, count }];
}

/** A part, or fixed text. `joined` turns fixed text into the prefix of the next part. */
export type Piece = Part | Uint8Array | string;

export function joined(pieces: Piece[]): Part[] {
  const parts: Part[] = [];
  let pending: Uint8Array[] = [];
  const add = (next: Part): void => {
    parts.push({ ...next, prefix: Buffer.concat([...pending, next.prefix]) });
    pending = [];
  };
  for (const piece of pieces) {
    if (typeof piece === 'string') pending.push(Buffer.from(piece));
    else if ('op' in piece) add(piece);
    else pending.push(piece);
  }
  if (pending.some((text) => text.length > 0)) add(part(Op.Literal, only(0)));
  return parts;
}

export function repeated(least: number, most: number, pieces: Piece[]): Part {
  return part(Op.Repeat, only(least), { evenClasses: most - least + 1, inner: joined(pieces) });
}

/**
 * Returns a part that is replaced by the text `missing` in `absent` of every `absent + present`
 * rows.
 */
export function optional(pieces: Piece[], absent: bigint, present: bigint, missing = ''): Part {
  const classes = [
    { weight: absent, amount: 0 },
    { weight: present, amount: 1 },
  ];
  const inner = joined(pieces);
  const text = Buffer.from(missing);
  // A row number cannot go inside a Repeat, because its length depends on the row's index. It gets
  // the two classes itself.
  if (inner[0].op !== Op.Row) return part(Op.Repeat, classes, { text, inner });
  const [{ lows, step, divisor, width, fill, prefix: opening }, after] = inner;
  const numbered = classes.map((each) => ({ ...each, low: lows[0] }));
  const closing = after?.prefix ?? NOTHING;
  return part(Op.Row, numbered, { text, step, divisor, width, fill, opening, closing });
}

export function classCount({ evenClasses, amounts }: Part): number {
  return evenClasses > 1 ? evenClasses : amounts.length;
}

export function amountOf({ evenClasses, amounts }: Part, card: number): number {
  return evenClasses > 1 ? amounts[0] + card : amounts[card];
}

export interface Extent {
  least: number;
  most: number;
  /** Any two possible lengths differ by a multiple of this. */
  stride: number;
}

function ownExtent(own: Part): Extent {
  const { op, evenClasses, amounts, text } = own;
  if (op === Op.Row) {
    const longest = own.opening.length + Math.max(MOST_DIGITS, own.width) + own.closing.length;
    return { least: 0, most: Math.max(longest, text.length), stride: 0 };
  }
  const unit = op === Op.Repeat ? extentOf(own.inner) : { least: 1, most: 1, stride: 0 };
  const samples =
    evenClasses > 1 ? [amounts[0], amounts[0] + 1, amounts[0] + evenClasses - 1] : new Set(amounts);
  const lengthOf = (amount: number, each: number): number =>
    op === Op.Repeat && amount === 0 ? text.length : amount * each;
  const first = lengthOf(amounts[0], unit.least);
  const extent = { least: first, most: 0, stride: unit.stride };
  for (const amount of samples) {
    extent.least = Math.min(extent.least, lengthOf(amount, unit.least));
    extent.most = Math.max(extent.most, lengthOf(amount, unit.most));
    extent.stride = gcd(extent.stride, Math.abs(lengthOf(amount, unit.least) - first));
  }
  return extent;
}

/**
 * Returns the shortest and longest length of some parts. A row number counts as 0 bytes in `least`,
 * and as its longest form in `most`.
 */
export function extentOf(parts: Part[]): Extent {
  const all = { least: 0, most: 0, stride: 0 };
  for (const each of parts) {
    const { least, most, stride } = ownExtent(each);
    all.least += each.prefix.length + least;
    all.most += each.prefix.length + most;
    all.stride = gcd(all.stride, stride);
  }
  return all;
}
