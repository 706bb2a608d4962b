// Which range of the content goes to which file: one file, --count, --split or --part.

import type { Fitted } from '../content/content';
import { quotient } from '../content/draws';
import { invalidOption, invalidSize } from '../errors';
import type { Options } from '../options/read';
import { MOST_FILES } from '../options/table';
import { excerpt, grouped, quote } from '../printable';
import { positiveSize } from './amount';

export const NUMBER_MARK = '{n}';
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

export interface Layout {
  /** The name as typed. */
  template: string;
  isSet: boolean;
  isSplit?: boolean;
  count: number;
  /** The bytes of all pieces. The first is never shorter than another. */
  total: number;
  piece(index: number): Piece;
}

/** A layout that still lacks its size. */
export interface Shape {
  template: string;
  count?: number;
  split?: number;
  lay(fit: Fit, seed: string | undefined, fitsBySeed?: boolean): Layout;
}

export type Fit = (seed: string | undefined) => Fitted;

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

function single(path: string, [k, n]: [number, number]): Shape['lay'] {
  return (contentFor, seed) => {
    const content = contentFor(seed);
    const { size } = content;
    const start = sliceBoundary(size, k - 1, n);
    const length = sliceBoundary(size, k, n) - start;
    const piece = { path, content, start, length, position: start, seed };
    return { template: path, isSet: false, count: 1, total: length, piece: () => piece };
  };
}

export function numbered(template: string, count: number, index: number): string {
  return template.replaceAll(NUMBER_MARK, String(index + 1).padStart(String(count).length, '0'));
}

function copies(template: string, count: number): Shape['lay'] {
  return (contentFor, seed, fitsBySeed) => {
    const content = contentFor(`${seed}/1`);
    const { size } = content;
    if (size * count > Number.MAX_SAFE_INTEGER) {
      throw invalidSize(`${grouped(count)} files of this size are past the limit of 2^53-1 bytes.`);
    }
    const piece = (index: number): Piece => {
      const own = seed === undefined ? undefined : `${seed}/${index + 1}`;
      const fitted = fitsBySeed ? contentFor(own) : content;
      return {
        path: numbered(template, count, index),
        content: fitted,
        start: 0,
        length: fitted.size,
        position: 0,
        seed: own,
      };
    };
    return { template, isSet: true, count, total: size * count, piece };
  };
}

function cut(template: string, length: number): Shape['lay'] {
  return (contentFor, seed) => {
    const content = contentFor(seed);
    const { size } = content;
    const count = size === 0 ? 1 : quotient(size - 1, length) + 1;
    if (count > MOST_FILES) {
      throw invalidOption(
        `--split would make ${grouped(count)} files, past the limit of ${grouped(MOST_FILES)}.`,
        'Make the pieces larger.',
      );
    }
    const piece = (index: number): Piece => ({
      path: numbered(template, count, index),
      content,
      start: index * length,
      length: Math.min(length, size - index * length),
      position: 0,
      seed,
    });
    return { template, isSet: true, isSplit: true, count, total: size, piece };
  };
}

export function shapeOf(path: string, options: Options): Shape {
  const { count, split, part } = options;
  if (count === undefined && split === undefined)
    return { template: path, lay: single(path, parsePart(part ?? '1/1')) };
  if (!path.includes(NUMBER_MARK)) {
    throw invalidOption(
      `${count ? '--count' : '--split'} needs ${NUMBER_MARK} in the name, and ${quote(path)} has none.`,
      `Write it like 'data-${NUMBER_MARK}.bin', in quotes.`,
    );
  }
  if (count !== undefined) return { template: path, count, lay: copies(path, count) };
  const length = positiveSize('split', options);
  return { template: path, split: length, lay: cut(path, length) };
}
