// Pads a PDF by appending an incremental update. It adds one stream of filler, which nothing refers
// to.

import type { Steps } from '../../content/steps';
import { join, u64be } from '../files/binary';
import { wide } from '../files/pdf';
import { PLAIN_RANDOM } from '../random';
import { type Layout, need, type Padder, startOf } from './padder';
import { readSection, visitObjects } from './pdf-sections';

const HEADER = '%PDF-';
const LONGEST_END = 4096;
const MOST_OBJECTS = 2 ** 31 - 3;
/** The keys that the update's trailer must repeat from the previous trailer. */
const KEPT_KEYS = ['/Root', '/Info', '/ID', '/Encrypt'];
const IN_USE = 1;

interface Trailer extends Layout {
  /** The offset of %PDF-. Other data may come before it, and all offsets in the PDF count from it. */
  headerAt: number;
  /**
   * The offset of the last cross-reference section, and whether it is a stream rather than a table.
   */
  previous: number;
  isStream: boolean;
  /** The first object number that is not in use. */
  objects: number;
  kept: string;
}

/**
 * Returns the number after the last `startxref`. Readers ignore data after the %%EOF, but an object
 * there means that an update was cut.
 */
function lastSectionOf(file: Buffer): number | undefined {
  const end = file.toString('latin1', Math.max(0, file.length - LONGEST_END));
  const last = end.slice(Math.max(0, end.lastIndexOf('startxref')));
  const [, offset, rest] = /^startxref\s+(\d+)\s.*?%%EOF(.*)/s.exec(last) ?? [];
  return offset === undefined || /\d\s+obj|xref/.test(rest) ? undefined : Number(offset);
}

function recognises(file: Buffer): boolean {
  const headerAt = startOf(file).indexOf(HEADER);
  // A text that only mentions the header is not a PDF, so it must also end like one.
  return headerAt === 0 || (headerAt > 0 && lastSectionOf(file) !== undefined);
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
  const fillerAt = file.length + 1 - trailer.headerAt;
  const at = Math.max(0, size - trailer.headerAt - section(trailer, fillerAt, 0).length);
  return join('\nendstream\nendobj\n', section(trailer, fillerAt, at));
}

function withLeast(file: Buffer, trailer: Trailer): Trailer {
  const overhead = fillerStart(trailer, 0).length + tailFor(file, trailer, 0).length;
  return { ...trailer, least: file.length + overhead };
}

/**
 * Returns the number for the filler. That is the trailer's /Size, unless it is too small and the
 * update would then replace a live object.
 */
function* numberOfFiller(pdf: Buffer, { objects, previous, isStream }: Trailer): Steps<number> {
  const newObjects = isStream ? 2 : 1;
  let isTaken = false;
  let unused = objects;
  yield* visitObjects(pdf, previous, ([first, end]) => {
    isTaken ||= first < objects + newObjects && end > objects;
    unused = Math.max(unused, end);
  });
  return isTaken && unused <= MOST_OBJECTS ? unused : objects;
}

function* read(file: Buffer): Steps<Trailer> {
  const headerAt = file.indexOf(HEADER);
  const pdf = file.subarray(headerAt);
  const previous = lastSectionOf(pdf);
  need(previous !== undefined, 'it does not end in startxref and %%EOF');
  need(previous < pdf.length, 'its startxref points past its end');
  const { table, trailer } = readSection(pdf, previous);
  const stated = Number(trailer.get('/Size'));
  const hasSize = Number.isInteger(stated) && stated > 0 && stated <= MOST_OBJECTS;
  need(hasSize && trailer.get('/Root'), 'its trailer lacks /Size or /Root');
  const keptKeys = KEPT_KEYS.filter((key) => trailer.has(key));
  const asStated = withLeast(file, {
    type: 'pdf',
    mime: 'application/pdf',
    least: 0,
    headerAt,
    previous,
    isStream: !table,
    objects: stated,
    kept: keptKeys.map((key) => ` ${key}${trailer.get(key)}`).join(''),
  });
  const objects = yield* numberOfFiller(pdf, asStated);
  if (objects === stated) return asStated;
  return withLeast(file, { ...asStated, objects, former: asStated });
}

export const pdfPadder: Padder<Trailer> = {
  name: 'PDF',
  recognises,
  read,
  pad: (file, trailer, size) => ({
    format: PLAIN_RANDOM,
    head: join(file, fillerStart(trailer, size - trailer.least)),
    tail: tailFor(file, trailer, size),
  }),
};
