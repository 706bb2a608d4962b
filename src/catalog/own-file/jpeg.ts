// Pads a JPEG with comment segments before its end marker (EOI). If more pictures follow that marker,
// their index is corrected.

import { isTimeToYield, type Steps } from '../../content/steps';
import { join } from '../files/binary';
import { JPEG_FILLER, MARKERS } from '../files/jpeg';
import { fieldsOfIndex, type IndexField, isIndex } from './jpeg-index';
import { type Gap, need, type Padder, startOf } from './padder';

const MARK = 0xff;
const APP2 = 0xe2;
const RESTARTS = { first: 0xd0, last: 0xd7 };
const EMPTY_COMMENT = [MARK, MARKERS.COM, 0, 2];
const CUT = 'it ends before its EOI marker';
const LARGEST_FIELD = 2 ** 32 - 1;

interface Jpeg extends Gap {
  fields: IndexField[];
}

interface Segment {
  at: number;
  end: number;
}

/** `at` is the offset of the first picture's EOI. */
function layoutOf(file: Buffer, at: number, index: Segment | undefined): Jpeg {
  const least = file.length + EMPTY_COMMENT.length;
  const plain = { type: 'jpeg', mime: 'image/jpeg', least, at, fields: [] };
  if (!index) return plain;
  const fields = fieldsOfIndex(file, index.at + 4, index.end);
  const largest = Math.max(...fields.map(({ value }) => value));
  const most = fields.length > 0 ? file.length + LARGEST_FIELD - largest : undefined;
  return { ...plain, fields, most, former: { ...plain, at: index.at } };
}

/**
 * Finds the marker after the image data. Within the data, FF is followed by 0 or by a restart
 * marker.
 */
function* endOfScan(file: Buffer, start: number): Steps<number> {
  for (let at = file.indexOf(MARK, start); ; at = file.indexOf(MARK, at + 1)) {
    if (isTimeToYield()) yield;
    need(at >= 0 && at + 1 < file.length, CUT);
    const next = file[at + 1];
    if (next !== 0 && next !== MARK && (next < RESTARTS.first || next > RESTARTS.last)) return at;
  }
}

function* read(file: Buffer): Steps<Jpeg> {
  let hasScan = false;
  let index: Segment | undefined;
  for (let at = 2; ; ) {
    if (isTimeToYield()) yield;
    while (file[at] === MARK && file[at + 1] === MARK) at++;
    need(at + 2 <= file.length, CUT);
    need(file[at] === MARK, `there is no marker at offset ${at}`);
    const marker = file[at + 1];
    if (marker === MARKERS.EOI) {
      need(hasScan, 'it has no image data');
      return layoutOf(file, at, index);
    }
    need(at + 4 <= file.length, CUT);
    const length = file.readUInt16BE(at + 2);
    need(length >= 2, `the segment at offset ${at} has no length`);
    const end = at + 2 + length;
    if (marker === APP2 && isIndex(file, at + 4)) index ??= { at, end };
    at = end;
    if (marker !== MARKERS.SOS) continue;
    hasScan = true;
    at = yield* endOfScan(file, at);
  }
}

export const jpegPadder: Padder<Jpeg> = {
  name: 'JPEG',
  recognises: (file) => /^\xff\xd8\xff/.test(startOf(file)),
  read,
  pad(file, { at, fields }, size) {
    const added = size - file.length;
    // An empty comment comes first. ffmpeg's probe skips the marker that ends the image data, and
    // would search the filler for markers if that came next.
    const lead = added >= 2 * EMPTY_COMMENT.length ? EMPTY_COMMENT : [];
    const head = join(file.subarray(0, at), lead);
    for (const field of fields) {
      if (field.isLittleEndian) head.writeUInt32LE(field.value + added, field.at);
      else head.writeUInt32BE(field.value + added, field.at);
    }
    return { format: JPEG_FILLER, head, tail: file.subarray(at) };
  },
};
