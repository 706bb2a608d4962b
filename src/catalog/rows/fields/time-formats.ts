// Parses the format after `as` for a time: a name such as `apache`, or a text with strftime's
// letters.
import { excerpt } from '../../../printable';
import { nearestName } from '../../../suggest';
import { DAY, SPELLING, type Stroke } from '../generate/stencil';
import type { Source, Token } from '../syntax/source';

/** The unit of each epoch format, in milliseconds. */
export const EPOCHS = new Map([
  ['epoch', 1000],
  ['epochms', 1],
]);

const span = (from: number, to: number): Stroke[] =>
  Array.from({ length: to - from }, (_, i) => from + i);

/**
 * For each letter, where its bytes are in the full spelling of a time (see generate/stencil.ts).
 */
const LETTERS: Record<string, Stroke[]> = {
  Y: span(0, 4),
  y: span(2, 4),
  m: span(5, 7),
  d: span(8, 10),
  e: [SPELLING.dayTens, 9],
  b: span(SPELLING.month, SPELLING.weekday),
  a: span(SPELLING.weekday, SPELLING.dayTens),
  H: span(11, 13),
  M: span(14, 16),
  S: span(17, 19),
  L: span(20, 23),
  z: ['+0000'],
  '%': ['%'],
};
/** Letters that other programs accept, and what to suggest instead. */
const OTHER_LETTERS: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  D: '%m/%d/%y',
  B: '%b',
  A: '%a',
  I: '%H',
  h: '%H',
  i: '%M',
  f: '%L',
  N: '%L',
  Z: '%z',
  s: '%S, or as epoch',
};
/**
 * The letters that show each unit of time, from the year down, with the unit's longest length in
 * milliseconds.
 */
const UNITS: Array<[RegExp, number]> = [
  [/%Y/, 366 * DAY],
  [/%[mb]/, 31 * DAY],
  [/%[de]/, DAY],
  [/%H/, 3_600_000],
  [/%M/, 60_000],
  [/%S/, 1000],
  [/%L/, 1],
];

export const SERIAL_DAY = span(SPELLING.serial, SPELLING.fraction);
export const SERIAL_TIME = [...SERIAL_DAY, '.', ...span(SPELLING.fraction, SPELLING.end)];

/** Returns a format as strftime text. `tick` is the time's smallest unit, in milliseconds. */
export function layoutOf(source: Source, format: Token, tick: number): string {
  if (format.text.replaceAll('%%', '').includes('%')) return format.text;
  const named = new Map([
    ['sql', `%Y-%m-%d${tick < DAY ? ' %H:%M:%S' : ''}${tick === 1 ? '.%L' : ''}`],
    ['apache', '%d/%b/%Y:%H:%M:%S %z'],
    ['syslog', '%b %e %H:%M:%S'],
  ]);
  const layout = named.get(format.text.toLowerCase());
  if (layout) return layout;
  const names = [...named.keys(), ...EPOCHS.keys()];
  const meant = /^unix/i.test(format.text) ? 'epoch' : nearestName(format.text, names);
  throw source.error(
    format,
    `${excerpt(format.text)} is not a format for a time`,
    `${meant ? `Did you mean ${meant}? ` : ''}Use ${names.join(', ')}, or a text like "%Y-%m-%d %H:%M".`,
  );
}

export function strokesOf(layout: string, source: Source, format: Token): Stroke[] {
  return [...layout.matchAll(/%(.?)|[^%]+/gsu)].flatMap(({ 0: typed, 1: letter, index }) => {
    if (letter === undefined) return [typed];
    if (Object.hasOwn(LETTERS, letter)) return LETTERS[letter];
    const from = format.from + (format.isQuoted ? 1 : 0) + index;
    const meant = OTHER_LETTERS[letter] ? `Did you mean ${OTHER_LETTERS[letter]}? ` : '';
    throw source.error(
      { from, to: from + typed.length },
      `a time has no ${excerpt(typed)}`,
      `${meant}The letters are %${Object.keys(LETTERS).join(' %')}.`,
    );
  });
}

/**
 * Returns the shortest distance, in milliseconds, at which two times always look different in this
 * format.
 */
export function resolutionOf(layout: string): number {
  const letters = layout.replaceAll('%%', '');
  let resolution = Infinity;
  for (const [letter, milliseconds] of UNITS) {
    if (!letter.test(letters)) break;
    resolution = milliseconds;
  }
  return resolution;
}
