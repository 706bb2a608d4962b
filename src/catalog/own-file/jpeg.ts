// Pads a JPEG with comment segments before its end marker (EOI). If the file has an index of
// further pictures (MPF), the comments go before that index, because its offsets count from its own
// position.

import { isTimeToYield, type Steps } from '../../content/steps';
import { join } from '../files/binary';
import { JPEG_FILLER, MARKERS } from '../files/jpeg';
import { type Gap, need, type Padder, startOf } from './padder';

const MARK = 0xff;
const APP2 = 0xe2;
const RESTARTS = { first: 0xd0, last: 0xd7 };
const EMPTY_COMMENT = [MARK, MARKERS.COM, 0, 2];
const CUT = 'it ends before its EOI marker';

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

function* read(file: Buffer): Steps<Gap> {
  let hasScan = false;
  let indexAt: number | undefined;
  for (let at = 2; ; ) {
    if (isTimeToYield()) yield;
    while (file[at] === MARK && file[at + 1] === MARK) at++;
    need(at + 2 <= file.length, CUT);
    need(file[at] === MARK, `there is no marker at offset ${at}`);
    const marker = file[at + 1];
    if (marker === MARKERS.EOI) {
      need(hasScan, 'it has no image data');
      return {
        type: 'jpeg',
        mime: 'image/jpeg',
        least: file.length + EMPTY_COMMENT.length,
        at: indexAt ?? at,
      };
    }
    need(at + 4 <= file.length, CUT);
    const length = file.readUInt16BE(at + 2);
    need(length >= 2, `the segment at offset ${at} has no length`);
    if (marker === APP2 && file.toString('latin1', at + 4, at + 8) === 'MPF\0') indexAt ??= at;
    at += 2 + length;
    if (marker !== MARKERS.SOS) continue;
    hasScan = true;
    at = yield* endOfScan(file, at);
  }
}

export const jpegPadder: Padder<Gap> = {
  name: 'JPEG',
  recognises: (file) => /^\xff\xd8\xff/.test(startOf(file)),
  read,
  pad(file, { at }, size) {
    // An empty comment comes first. ffmpeg's probe skips the marker that ends the image data, and
    // would search the filler for markers if that came next.
    const lead = size - file.length >= 2 * EMPTY_COMMENT.length ? EMPTY_COMMENT : [];
    return { format: JPEG_FILLER, head: join(file.subarray(0, at), lead), tail: file.subarray(at) };
  },
};
