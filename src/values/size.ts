import { type FastfillError, invalidSize } from '../errors';
import { msg, option, type Text } from '../messages';
import { excerpt, grouped, printable } from '../printable';

/** A byte count, or text such as `10GB`, `1.5GiB`, `1e10` or `5MB+1`. */
export type Size = number | bigint | string;

/** A non-negative number, kept exact as a fraction. */
export interface Fraction {
  numerator: bigint;
  denominator: bigint;
}

const LONGEST_TEXT = 200;
const LARGEST_EXPONENT = 400;
const HEX = /^0x([\da-f]+(?:_[\da-f]+)*)$/i;
const DECIMAL =
  /^(?<whole>\d+(?:_\d+)*|\d{1,3}(?:,\d{3})+|\d{1,3}(?:\s\d{3})+|(?=\.))(?:\.(?<decimals>\d+))?(?:e(?<exponent>[+-]?\d+))?\s*(?<unit>[a-z]*|%)$/i;
const ROWS = /\s*(?:([kmg])\s*)?(?:rows?|lines?)$/i;
const BYTE = /(?:b|o|bytes?|octets?)$/;
const PREFIX =
  /^(?:[kmgtp]|kilo|mega|giga|tera|peta|(?<binary>[kmgtp]i|kibi|mebi|gibi|tebi|pebi))$/;
/** Matches a plus or minus between two terms, but not the sign of an exponent, as in 1e-3. */
const SIGN = /(?<!(?<!0x\w*)\de)([+-])/i;
const SPELLINGS = 'Write it like 4096, 10GB, 1.5GiB or 1e9.';
export const LEVEL = /^(.{0,200}?\S)\s*(used|free)$/i;
export const LEVEL_FORMS =
  '25% takes a quarter of the free space. To fill the volume to a level, write 85%used, 10%free or 100MBfree.';

export function refuseSize(text: string, cause: string, remedy?: Text): FastfillError {
  const usual = /%|used|free/i.test(text) ? LEVEL_FORMS : SPELLINGS;
  return invalidSize(`The size ${excerpt(text)} ${cause}.`, remedy ?? usual);
}

export function tooLarge(text: string): FastfillError {
  return refuseSize(
    text,
    `is past the limit of ${grouped(Number.MAX_SAFE_INTEGER)} bytes (2^53-1)`,
    'The largest round size is 9PB.',
  );
}

export function ambiguousComma(text: string): FastfillError {
  const [asFraction, asThousands] = [text.replace(',', '.'), text.replace(',', '')];
  let remedy = SPELLINGS;
  if (/^\d+,\d+\s*[a-z]+$/i.test(text)) {
    remedy = `Write ${asFraction} or ${asThousands}, whichever you mean.`;
  }
  if (/^\d+,\d+\s*%[a-z ]*$/i.test(text)) remedy = `Write ${asFraction}.`;
  return refuseSize(
    text,
    'has a comma that could be a decimal mark or a thousands separator',
    remedy,
  );
}

function misspelledRange(text: string, min: string, max: string): FastfillError {
  const remedy = msg`A range is written ${printable(min)}..${printable(max)}, and goes with ${option('count')}.`;
  return refuseSize(text, 'is not written as a range', remedy);
}

function unreadable(text: string): FastfillError {
  if (text === '') return invalidSize('The size is empty.', SPELLINGS);
  if (/^[-\u2212][\d.]/.test(text)) return refuseSize(text, 'is negative');
  const [, min, max] = /^(\d\S*?)\s*(?:[\u2013\u2014~:]|\sto\s)\s*(\d\S*)$/.exec(text) ?? [];
  if (min) return misspelledRange(text, min, max);
  if (/^\d+,\d/.test(text)) return ambiguousComma(text);
  return refuseSize(text, 'is not a number with an optional unit');
}

function bytesPerUnit(text: string, unit: string, binary: boolean): bigint {
  const prefix = unit.replace(BYTE, '');
  if (prefix === '') return 1n;
  const parts = PREFIX.exec(prefix)?.groups;
  if (ROWS.test(unit)) throw refuseSize(text, 'is a count of rows, and this takes bytes');
  if (!parts || (prefix === unit && prefix.length > 2)) {
    throw refuseSize(
      text,
      'has an unknown unit',
      'Use KB, MB, GB, TB or PB (powers of 1000), or KiB to PiB (powers of 1024), as in 5MB.',
    );
  }
  const base = prefix === unit || parts.binary || binary ? 1024n : 1000n;
  return base ** BigInt('kmgtp'.indexOf(prefix[0]) + 1);
}

function readDecimal(text: string): { value: Fraction; unit: string } {
  const parts = DECIMAL.exec(text)?.groups;
  if (!parts) throw unreadable(text);
  const { whole, decimals = '', exponent } = parts;
  const unit = parts.unit.toLowerCase();
  if (/^\d+,\d+$/.test(whole) && decimals === '' && /^[kmgtp%]/.test(unit)) {
    throw ambiguousComma(text);
  }
  const shift = Number(exponent ?? 0) - decimals.length;
  if (shift > LARGEST_EXPONENT) throw tooLarge(text);
  if (shift < -LARGEST_EXPONENT) throw refuseSize(text, 'has an exponent that is too small');
  const digits = BigInt(whole.replace(/\D/g, '') + decimals);
  const value = {
    numerator: digits * 10n ** BigInt(Math.max(shift, 0)),
    denominator: 10n ** BigInt(Math.max(-shift, 0)),
  };
  return { value, unit };
}

function parseTerm(text: string, binary: boolean): bigint {
  const hex = HEX.exec(text);
  if (hex) return BigInt(`0x${hex[1].replaceAll('_', '')}`);
  if (LEVEL.test(text) && /^[\d.]/.test(text)) {
    throw refuseSize(text, 'is a level, which works only as the whole size of a job', SPELLINGS);
  }
  const { value, unit } = readDecimal(text);
  if (unit === '%') {
    throw refuseSize(
      text,
      'is a percentage of free space, which works only as the whole size of a file',
      `It cannot be added to, subtracted from, or used in a range. ${LEVEL_FORMS}`,
    );
  }
  const scale = bytesPerUnit(text, unit, binary);
  // 1.000 is refused although it is whole, because in some countries it means a thousand.
  const mayBeThousands = /^\d{1,3}\.\d{3}(?![\de])/i.test(text);
  const isFraction = value.numerator % value.denominator !== 0n;
  if (scale === 1n && (mayBeThousands || isFraction)) {
    throw refuseSize(
      text,
      'is not a whole number of bytes',
      'Add a unit, as in 1.5GB, or write 1500.',
    );
  }
  return (value.numerator * scale) / value.denominator;
}

function parseText(text: string, binary: boolean): bigint {
  if (text.length > LONGEST_TEXT) throw refuseSize(text, 'is too long');
  if (text.includes('..')) throw refuseSize(text, 'is a range, and this takes one size');
  const parts = text.split(SIGN).map((part) => part.trim());
  if (parts.includes('')) throw unreadable(text);
  let sum = 0n;
  // The parts at even indexes are terms, and the others are the signs between them.
  for (let i = 0; i < parts.length; i += 2) {
    const term = parseTerm(parts[i], binary);
    sum += parts[i - 1] === '-' ? -term : term;
  }
  if (sum < 0n && parts.length === 3) throw misspelledRange(text, parts[0], parts[2]);
  if (sum < 0n) throw refuseSize(text, 'is negative');
  return sum;
}

/**
 * Returns the exact number of bytes that a size means. `KB` to `PB` are powers of 1000 unless
 * `binary` is set. `K` to `P` and `KiB` to `PiB` are powers of 1024.
 *
 * @example parseSize('8.2GB') // 8200000000
 */
export function parseSize(size: Size, options?: { binary?: boolean }): number {
  if (!['string', 'number', 'bigint'].includes(typeof size)) {
    throw invalidSize(`A size must be a number, bigint or string, not ${typeof size}.`);
  }
  const text = String(size).trim();
  const bytes = parseText(text, options?.binary === true);
  if (bytes > Number.MAX_SAFE_INTEGER) throw tooLarge(text);
  return Number(bytes);
}

/**
 * Returns the count in a size such as `1000rows` or `2M lines`, or undefined for any other size.
 */
export function parseRows(size: Size): number | undefined {
  const text = String(size).trim();
  const unit = text.length > LONGEST_TEXT ? null : ROWS.exec(text);
  if (!unit) return undefined;
  const number = text.slice(0, unit.index);
  const remedy = 'Write it like 1000rows or 2Mrows.';
  if (DECIMAL.exec(number)?.groups?.unit !== '')
    throw refuseSize(text, 'is not a count of rows', remedy);
  if (unit[1] && /^\d+,\d+$/.test(number)) throw ambiguousComma(text);
  const { numerator, denominator } = readDecimal(number).value;
  const count = numerator * 1000n ** BigInt(' kmg'.indexOf(unit[1]?.toLowerCase() ?? ' '));
  if (count % denominator !== 0n || (!unit[1] && /^\d{1,3}\.\d{3}$/.test(number)))
    throw refuseSize(text, 'is not a whole number of rows', remedy);
  if (count / denominator > Number.MAX_SAFE_INTEGER) throw tooLarge(text);
  return Number(count / denominator);
}

/** Returns the fraction that a size such as `25%` means, or undefined for any other size. */
export function parsePercent(size: Size, whole = 'all of the free space'): Fraction | undefined {
  const text = String(size).trim();
  const isOneTerm = !text.includes('..') && text.search(SIGN) <= 0;
  if (!text.endsWith('%') || !isOneTerm || text.length > LONGEST_TEXT) return undefined;
  const { numerator, denominator } = readDecimal(text).value;
  if (numerator > denominator * 100n) {
    throw refuseSize(text, `is more than ${whole}`, 'Use 100% at most.');
  }
  return { numerator, denominator: denominator * 100n };
}
