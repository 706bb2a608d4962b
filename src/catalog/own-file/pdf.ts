// Pads a PDF by appending an incremental update. It adds one stream of filler, which nothing refers
// to.

import type { Steps } from '../../content/steps';
import { join, u64be } from '../files/binary';
import { wide } from '../files/pdf';
import { PLAIN_RANDOM } from '../random';
import { type Layout, need, type Padder, startOf } from './padder';
import { readDictionary } from './pdf-dictionary';

const LONGEST_END = 4096;
const LONGEST_TRAILER = 1 << 20;
const MOST_OBJECTS = 2 ** 31 - 3;
/** The keys that the update's trailer must repeat from the previous trailer. */
const KEPT_KEYS = ['/Root', '/Info', '/ID', '/Encrypt'];
const IN_USE = 1;

interface Trailer extends Layout {
  /**
   * The offset of the last cross-reference section, and whether it is a stream rather than a table.
   */
  previous: number;
  isStream: boolean;
  /** The first object number that is not in use. */
  objects: number;
  kept: string;
}

function lastSectionOf(file: Buffer): number {
  const end = file.toString('latin1', Math.max(0, file.length - LONGEST_END));
  const [, offset] = /startxref\s+(\d+)\s+%%EOF[\s\0]*$/.exec(end) ?? [];
  need(offset, 'it does not end in startxref and %%EOF');
  need(Number(offset) < file.length, 'its startxref points past its end');
  return Number(offset);
}

function fillerStart({ objects }: Trailer, length: number): string {
  return `\n${objects} 0 obj\n<< /Length ${wide(length)} >>\nstream\n`;
}

/**
 * Builds the update's cross-reference section, which will be at the offset `at`. It is a table or a
 * stream like the file's own, because some readers refuse a mixture.
 */
function section(trailer: Trailer, fillerAt: number, at: number): Buffer {
  const { objects, previous, kept } = trailer;
  const end = `startxref\n${wide(at)}\n%%EOF\n`;
  if (!trailer.isStream) {
    const entry = `${String(fillerAt).padStart(10, '0')} 00000 n \n`;
    const table = `xref\n0 1\n0000000000 65535 f \n${objects} 1\n${entry}`;
    return join(table, `trailer\n<< /Size ${objects + 1} /Prev ${previous}${kept} >>\n`, end);
  }
  const entries = [fillerAt, at].flatMap((offset) => [IN_USE, ...u64be(offset), 0]);
  return join(
    `${objects + 1} 0 obj\n<< /Type /XRef /Size ${objects + 2} /Index [${objects} 2] /W [1 8 1] `,
    `/Length ${entries.length} /Prev ${previous}${kept} >>\nstream\n`,
    entries,
    `\nendstream\nendobj\n${end}`,
  );
}

function tailFor(file: Buffer, trailer: Trailer, size: number): Buffer {
  const fillerAt = file.length + 1;
  const at = Math.max(0, size - section(trailer, fillerAt, 0).length);
  return join('\nendstream\nendobj\n', section(trailer, fillerAt, at));
}

function* read(file: Buffer): Steps<Trailer> {
  yield;
  const previous = lastSectionOf(file);
  const start = file.toString('latin1', previous, previous + LONGEST_END);
  const [opening, isTable] = /^\s*(?:(xref)|\d+\s+\d+\s+obj)/.exec(start) ?? [];
  need(opening, 'its startxref points at no cross-reference section');
  const before = isTable ? 'trailer' : opening;
  const found = file.indexOf(before, previous, 'latin1');
  need(found >= 0, 'it has no trailer');
  const from = found + before.length;
  const values = readDictionary(file.toString('latin1', from, from + LONGEST_TRAILER));
  const objects = Number(values.get('/Size'));
  const hasSize = Number.isInteger(objects) && objects > 0 && objects <= MOST_OBJECTS;
  need(hasSize && values.get('/Root'), 'its trailer lacks /Size or /Root');
  const kept = KEPT_KEYS.map((key) => (values.has(key) ? ` ${key}${values.get(key)}` : '')).join(
    '',
  );
  const trailer = {
    type: 'pdf',
    mime: 'application/pdf',
    least: 0,
    previous,
    isStream: !isTable,
    objects,
    kept,
  };
  const overhead = fillerStart(trailer, 0).length + tailFor(file, trailer, 0).length;
  return { ...trailer, least: file.length + overhead };
}

export const pdfPadder: Padder<Trailer> = {
  name: 'PDF',
  recognises: (file) => /^%PDF-/.test(startOf(file)),
  read,
  pad: (file, trailer, size) => ({
    format: PLAIN_RANDOM,
    head: join(file, fillerStart(trailer, size - trailer.least)),
    tail: tailFor(file, trailer, size),
  }),
};
