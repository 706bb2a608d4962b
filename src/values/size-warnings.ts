// Warns about sizes that are valid, but that the user may have meant in another way.

const DD_BLOCK = 512;
const BARE_NUMBER = /^[\d.,_]*[1-9][\d.,_]*$/;
/** Matches a unit larger than a byte, such as KB or G, at the end of a number. */
const LARGER_UNIT = /[\d\s]([kmgtp][a-z]*)$/i;

function aboutDdBlocks(text: string): string[] {
  const count = /^(\d{1,12})b$/.exec(text)?.[1];
  if (count === undefined) return [];
  const blocks = Number(count) * DD_BLOCK;
  return [
    `${text} is ${count} bytes here. Write ${count} for that, or ${blocks} for the 512-byte blocks of dd.`,
  ];
}

/** Warns about 1.500GB. A decimal fraction rarely ends in 0, so the point may mark thousands. */
function aboutThousandsPoint(text: string): string[] {
  const [, whole, places, unit] = /^([1-9]\d{0,2})\.(\d\d0)\s*([a-z]+)$/i.exec(text) ?? [];
  if (whole === undefined) return [];
  const short = Number(`${whole}.${places}`);
  return [
    `The point in ${text} is a decimal mark. Write ${short}${unit} for that, or ${whole}${places}${unit} for thousands.`,
  ];
}

/** Warns about 1..5MB and 1+5MB, in which the unit applies only to the last number. */
function aboutLoneUnit(first: string, joiner: string, second: string): string[] {
  const unit = LARGER_UNIT.exec(second)?.[1];
  if (unit === undefined || !BARE_NUMBER.test(first)) return [];
  const spelled = (own: string): string => `${first}${own}${joiner}${second}`;
  return [
    `In ${spelled('')}, the first number is in bytes. Write ${spelled('B')} for that, or else ${spelled(unit)}.`,
  ];
}

export function warningsAboutSize(text: string): string[] {
  const [first, second = ''] = text.split('+').map((term) => term.trim());
  return [
    ...aboutDdBlocks(text),
    ...aboutThousandsPoint(text),
    ...aboutLoneUnit(first, '+', second),
  ];
}

export function warningsAboutRange([min, max]: string[]): string[] {
  return [...aboutLoneUnit(min, '..', max), ...warningsAboutSize(min), ...warningsAboutSize(max)];
}

/** Warns about 100Mb/s, which usually means bits, but is read as bytes here. */
export function warningsAboutRate(text: string): string[] {
  const [, number, prefix] = /^([\d.]+)\s*([KMGT])b$/.exec(text) ?? [];
  if (number === undefined) return [];
  return [
    `The rate ${text} is in bytes. Write ${number}${prefix}B for that, or ${Number(number) / 8}${prefix}B for bits.`,
  ];
}
