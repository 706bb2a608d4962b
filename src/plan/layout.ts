// Which range of which content goes to which file.
import type { Fitted } from '../content/content';
import { invalidOption } from '../errors';
import { excerpt } from '../printable';
import type { Sizer } from './amount';
import type { Names, Naming } from './names';

// Slices meet on multiples of these, so that no two machines write the same block or page.
const SMALLEST_UNIT = 64 << 10;
const LARGEST_UNIT = 16 << 20;

export interface Piece {
  path: string;
  content: Fitted;
  /** Where in the content it starts. */
  start: number;
  length: number;
  /** Where in the file it goes. */
  position: number;
  seed?: string;
}

export interface Lengths {
  count: number;
  total: number;
  longest: number;
  lengthOf(index: number): number;
}

export interface Layout extends Names, Lengths {
  /** The name as typed. */
  template: string;
  isSet: boolean;
  isSplit?: boolean;
  piece(index: number): Piece;
}

/** A layout that still lacks its size. */
export interface Shape {
  template: string;
  naming: Naming;
  count?: number;
  /** The usual length of a piece. */
  split?: number;
  fanout?: number;
  lay(sizer: Sizer, seed: string | undefined): Layout | Promise<Layout>;
}

function parsePart(part: string): [number, number] {
  const [k, n] = /^\s*(\d{1,15})\s*\/\s*(\d{1,15})\s*$/.exec(part)?.slice(1).map(Number) ?? [0, 0];
  if (k >= 1 && k <= n) return [k, n];
  throw invalidOption(
    `Expected K/N with K from 1 to N for --part, but received ${excerpt(part)}.`,
    'The first of four parts is 1/4.',
  );
}

function sliceBoundary(size: number, k: number, n: number): number {
  let unit = LARGEST_UNIT;
  while (unit > SMALLEST_UNIT && unit * 16 * n > size) unit /= 2;
  const units = (BigInt(Math.ceil(size / unit)) * BigInt(k)) / BigInt(n);
  return Math.min(size, Number(units) * unit);
}

/** One file, or one --part of it. */
export function singleShape(path: string, part: string | undefined): Shape {
  const [k, n] = part === undefined ? [1, 1] : parsePart(part);
  const names: Names = { nameOf: () => path, folderEnd: () => 1 };
  const lay = (sizer: Sizer, seed: string | undefined): Layout => {
    const content = sizer.fit(seed, 0);
    const start = k === 1 ? 0 : sliceBoundary(content.size, k - 1, n);
    const length = (k === n ? content.size : sliceBoundary(content.size, k, n)) - start;
    const piece = { path, content, start, length, position: start, seed };
    return {
      template: path,
      isSet: false,
      count: 1,
      total: length,
      longest: length,
      nameOf: names.nameOf,
      folderEnd: names.folderEnd,
      lengthOf: () => length,
      piece: () => piece,
    };
  };
  return { template: path, naming: () => names, lay };
}
