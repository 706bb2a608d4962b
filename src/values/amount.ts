// Parses the size of a job, which may be bytes, rows, a percentage, a level, a range or `all`.

import { invalidOption, invalidSize } from '../errors';
import { msg, option } from '../messages';
import { excerpt } from '../printable';
import { type Level, parseLevel } from './level';
import type { Reading } from './option';
import { type Fraction, parsePercent, parseRows, parseSize, type Size } from './size';
import { warningsAboutRange, warningsAboutSize } from './size-warnings';

/** A range from which each file of a set draws its size. Both ends are included. */
export interface SizeRange {
  kind: 'range';
  unit: 'bytes' | 'rows';
  min: number;
  max: number;
}

/** A size that depends on the free space. A level takes all the space that need not stay free. */
export interface Percent {
  kind: 'percent';
  fraction: Fraction;
  level?: Level;
}

const WHOLE: Fraction = { numerator: 1n, denominator: 1n };

export function nameOfPercent({ level }: Percent): string {
  return level ? 'A level' : 'A size in percent';
}

export type Amount =
  | { kind: 'bytes'; bytes: number }
  | { kind: 'rows'; rows: number }
  | Percent
  | { kind: 'all' }
  | SizeRange;

/**
 * The value of --split. `isSpelledInBytes` is set for a plain B, as in 1000B, by which the user
 * confirms that a file may be cut at any byte.
 */
export type PieceSize = Extract<Amount, { kind: 'bytes' | 'rows' | 'range' }> & {
  isSpelledInBytes: boolean;
};

function isRange(size: Size): size is string {
  return typeof size === 'string' && size.includes('..');
}

function parseRange(text: string, reading: Reading): SizeRange {
  const ends = text.split('..').map((end) => end.trim());
  if (ends.length !== 2 || ends.includes('') || text.includes('...')) {
    throw invalidSize(`The range ${excerpt(text)} needs two ends.`, 'Write it like 1KB..10MB.');
  }
  const rows = ends.map(parseRows).filter((count) => count !== undefined);
  if (rows.length === 1) {
    throw invalidSize(
      `The range ${excerpt(text)} has rows at one end only.`,
      'Write it like 10rows..1000rows.',
    );
  }
  const unit = rows.length === 2 ? 'rows' : 'bytes';
  const [min, max] = unit === 'rows' ? rows : ends.map((end) => parseSize(end, reading));
  if (min > max) {
    throw invalidSize(
      `The range ${excerpt(text)} is the wrong way round.`,
      `Write ${excerpt(`${ends[1]}..${ends[0]}`)}.`,
    );
  }
  if (unit === 'bytes') reading.warnings.push(...warningsAboutRange(ends));
  return { kind: 'range', unit, min, max };
}

export function parseAmount(size: Size, reading: Reading): Amount {
  if (isRange(size)) return parseRange(size, reading);
  const text = String(size).trim();
  if (text.toLowerCase() === 'all') return { kind: 'all' };
  const level = parseLevel(text, reading);
  if (level) return { kind: 'percent', fraction: WHOLE, level };
  const fraction = parsePercent(size);
  if (fraction) return { kind: 'percent', fraction };
  const rows = parseRows(size);
  if (rows !== undefined) return { kind: 'rows', rows };
  const bytes = parseSize(size, reading);
  reading.warnings.push(...warningsAboutSize(text));
  return { kind: 'bytes', bytes };
}

/** Parses a size for an option that must be at least 1 byte. */
export function parsePositiveSize(size: Size, name: string, reading: Reading): number {
  const bytes = parseSize(size, reading);
  if (bytes === 0) throw invalidOption(msg`${option(name)} must be at least 1 byte.`);
  reading.warnings.push(...warningsAboutSize(String(size).trim()));
  return bytes;
}

export function parsePieceSize(size: Size, name: string, reading: Reading): PieceSize {
  const isSpelledInBytes = /\d\s*(B|bytes?)\s*$/.test(String(size));
  if (!isRange(size)) {
    const rows = parseRows(size);
    if (rows === 0) throw invalidOption(msg`${option(name)} must be at least 1 row.`);
    if (rows !== undefined) return { kind: 'rows', rows, isSpelledInBytes };
    return { kind: 'bytes', bytes: parsePositiveSize(size, name, reading), isSpelledInBytes };
  }
  const range = parseRange(size, reading);
  // This call only validates: it throws if the range is in rows, or starts at 0.
  parsePositiveSize(size.split('..')[0], name, { ...reading, warnings: [] });
  return { ...range, isSpelledInBytes };
}
