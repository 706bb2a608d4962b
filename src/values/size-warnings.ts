// Warns about sizes that are valid, but that the user may have meant in another way.
import { type Text, withCorrection } from '../messages';

export const DD_BLOCK = 512;
const BARE_NUMBER = /^[\d.,_]*[1-9][\d.,_]*$/;
/** Matches a unit larger than a byte, such as KB or G, at the end of a number. */
const LARGER_UNIT = /[\d\s]([kmgtp][a-z]*)$/i;

const SIZE_OPTIONS = ['size', 'split', 'rate', 'bufferSize'];

/** The file has the size as it was read, so the correction gives the other meaning. */
function doubt(typed: string, otherMeaning: string, warning: string): Text[] {
  return [withCorrection(warning, { within: SIZE_OPTIONS, typed, meant: otherMeaning })];
}

function aboutDdBlocks(text: string): Text[] {
  const count = /^(\d{1,12})b$/.exec(text)?.[1];
  if (count === undefined) return [];
  const blocks = Number(count) * DD_BLOCK;
  return doubt(
    text,
    String(blocks),
    `${text} is ${count} bytes here. Write ${count} for that, or ${blocks} for the 512-byte blocks of dd.`,
  );
}

/** Warns about 1.500GB. A decimal fraction rarely ends in 0, so the point may mark thousands. */
function aboutThousandsPoint(text: string): Text[] {
  const [, whole, places, unit] = /^([1-9]\d{0,2})\.(\d\d0)\s*([a-z]+)$/i.exec(text) ?? [];
  if (whole === undefined) return [];
  const short = Number(`${whole}.${places}`);
  const thousands = `${whole}${places}${unit}`;
  return doubt(
    text,
    thousands,
    `The point in ${text} is a decimal mark. Write ${short}${unit} for that, or ${thousands} for thousands.`,
  );
}

/** Warns about 1..5MB and 1+5MB, in which the unit applies only to the last number. */
function aboutLoneUnit(first: string, joiner: string, second: string): Text[] {
  const unit = LARGER_UNIT.exec(second)?.[1];
  if (unit === undefined || !BARE_NUMBER.test(first)) return [];
  const spelled = (own: string): string => `${first}${own}${joiner}${second}`;
  return doubt(
    spelled(''),
    spelled(unit),
    `In ${spelled('')}, the first number is in bytes. Write ${spelled('B')} for that, or else ${spelled(unit)}.`,
  );
}

export function warningsAboutSize(text: string): Text[] {
  const [first, second = ''] = text.split('+').map((term) => term.trim());
  return [
    ...aboutDdBlocks(text),
    ...aboutThousandsPoint(text),
    ...aboutLoneUnit(first, '+', second),
  ];
}

export function warningsAboutRange([min, max]: string[]): Text[] {
  return [...aboutLoneUnit(min, '..', max), ...warningsAboutSize(min), ...warningsAboutSize(max)];
}

/** Warns about 100Mb/s, which usually means bits, but is read as bytes here. */
export function warningsAboutRate(text: string): Text[] {
  const [, number, prefix] = /^([\d.]+)\s*([KMGT])b$/.exec(text) ?? [];
  if (number === undefined) return [];
  const fromBits = `${Number(number) / 8}${prefix}B`;
  const warning = `The rate ${text} is in bytes. Write ${number}${prefix}B for that, or ${fromBits} for bits.`;
  return [withCorrection(warning, { within: ['rate'], typed: text, meant: fromBits })];
}
