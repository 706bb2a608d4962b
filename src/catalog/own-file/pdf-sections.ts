// Reads the cross-reference sections of a PDF, which list its objects. Each update to a PDF appends
// a section, whose trailer points to the one before. A section is a table of text, or a stream.
import { isTimeToYield, type Steps } from '../../content/steps';
import { attempt } from '../../system/fs';
import { need } from './padder';
import { readDictionary } from './pdf-dictionary';

const LONGEST_OPENING = 4096;
const LONGEST_TRAILER = 1 << 20;
const MOST_SECTIONS = 1000;
/** White space and comments may come before a section. */
const OPENING = /^(?:[\s\0]|%[^\r\n]*[\r\n])*(?:(xref)|\d+\s+\d+\s+obj)/;

export interface Section {
  /** The text of a table's entries. A stream has none. */
  table?: Buffer;
  trailer: Map<string, string>;
}

/** A range of object numbers. `end` is exclusive. */
export type Numbers = [first: number, end: number];

export function readSection(pdf: Buffer, at: number): Section {
  const [opening, isTable] = OPENING.exec(pdf.toString('latin1', at, at + LONGEST_OPENING)) ?? [];
  need(opening, 'its startxref points at no cross-reference section');
  const start = at + opening.length;
  const dictionaryAt = (from: number): Map<string, string> =>
    readDictionary(pdf.toString('latin1', from, from + LONGEST_TRAILER));
  if (!isTable) return { trailer: dictionaryAt(start) };
  const end = pdf.indexOf('trailer', start, 'latin1');
  need(end >= 0, 'it has no trailer');
  return { table: pdf.subarray(start, end), trailer: dictionaryAt(end + 'trailer'.length) };
}

/** A table has lines of "first count", each followed by entries of "offset generation n-or-f". */
function* numbersInTable(table: Buffer): Iterable<Numbers> {
  let next = 0;
  for (const [, first, use] of table.toString('latin1').matchAll(/\b(\d+)\s+\d+[ \t]*([nf]?)/g)) {
    if (use === 'n') yield [next, next + 1];
    next = use ? next + 1 : Number(first);
  }
}

/** A stream's /Index has pairs of "first count". Without it, the stream lists all up to /Size. */
function* numbersInStream({ trailer }: Section): Iterable<Numbers> {
  const index = trailer.get('/Index') ?? `0 ${trailer.get('/Size')}`;
  for (const [, first, count] of index.matchAll(/\b(\d+) (\d+)/g)) {
    yield [Number(first), Number(first) + Number(count)];
  }
}

/**
 * Calls `visit` with the numbers of the objects in the section at `lastAt`, and in all before it.
 * An earlier section that cannot be read is passed over, because padding does not change it.
 */
export function* visitObjects(
  pdf: Buffer,
  lastAt: number,
  visit: (numbers: Numbers) => void,
): Steps<void> {
  // A set's iterator also reaches what is added on the way, and a loop of offsets adds nothing.
  const offsets = new Set([lastAt]);
  for (const at of offsets) {
    yield;
    const section = attempt(() => readSection(pdf, at));
    if (!section || offsets.size > MOST_SECTIONS) continue;
    for (const numbers of section.table
      ? numbersInTable(section.table)
      : numbersInStream(section)) {
      if (isTimeToYield()) yield;
      visit(numbers);
    }
    for (const key of ['/Prev', '/XRefStm']) {
      const earlier = Number(section.trailer.get(key));
      if (earlier > 0) offsets.add(earlier);
    }
  }
}
