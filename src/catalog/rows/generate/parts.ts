// Every field is lowered to these few parts, with its quoting done. Only they exist in both engines.
import type { Format } from '../../../content/content';
import { gcd } from '../../../content/draws';

export const LONGEST_ROW = 1 << 20;
export const MOST_DIGITS = 16;
const NOTHING = new Uint8Array();
const NO_SLOTS = new Uint32Array();

/** In the order of native/content/row_parts.h. */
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

/** A part's values fall into classes, within each of which they have one length. */
export interface Part {
  op: Op;
  /** Written before every value. */
  prefix: Uint8Array;
  /** Where each class but the first starts, among 2^32 places. */
  boundaries: Uint32Array;
  /** For each class, its length. For a repeat and a row's number, how often it is written. */
  amounts: Uint32Array;
  /** Above 1: there are so many even classes instead, whose amounts rise by one from the first. */
  evenClasses: number;
  /** For each class, its first value or its offset in `text`, and how many values it has. */
  lows: number[];
  counts: number[];
  /** A table's entries, an alphabet, a stencil, or what stands for a missing value. */
  text: Uint8Array;
  /** The offsets of a stencil's open bytes, and what goes into each: see stencil.ts. */
  slots: Uint32Array;
  sources: Uint8Array;
  /** A number's decimal places. */
  places: number;
  /** From one value to the next. */
  step: number;
  /** A row's number is divided by this, as a clock's milliseconds are for an epoch. */
  divisor: number;
  /** A shorter number is brought to this width with the byte `fill`. */
  width: number;
  fill: number;
  /** Written round a row's number that is not missing. */
  opening: Uint8Array;
  closing: Uint8Array;
  /** Where a unique value's index is cut in two: see permutation.ts. */
  radix: number;
  inner: Part[];
  /** The field as typed, if it is a choice or may be missing. Only for a warning. */
  countedAs?: string;
  /** Set for the number of a row in its sheet, which starts again in each piece. */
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

/** The place, among 2^32, at which a class starts that has so much weight before it. */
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

/** Text in between becomes the prefix of the part that follows it. */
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

/** Leaves the pieces out, and writes `missing`, in `absent` of every `absent + present` rows. */
export function optional(pieces: Piece[], absent: bigint, present: bigint, missing = ''): Part {
  const classes = [
    { weight: absent, amount: 0 },
    { weight: present, amount: 1 },
  ];
  const inner = joined(pieces);
  const text = Buffer.from(missing);
  // A number's length depends on its row, so it must know by itself which rows have it.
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
  /** Any two lengths differ by a multiple of this. */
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

/** A row's number counts as its longest in `most`, and as none otherwise. */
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
