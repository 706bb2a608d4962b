// Pads an MP4 or MOV with a `free` box at its end. If the file ends in an index of fragments
// (`mfra`), which has to stay last, the box goes before that.

import { isTimeToYield, type Steps } from '../../content/steps';
import { join } from '../files/binary';
import { freeBoxHeader } from '../files/mp4';
import { PLAIN_RANDOM } from '../random';
import { type Gap, need, type Padder, startOf } from './padder';

const HEADER = 8;
const LARGE_HEADER = 16;
const SIZES = { toTheEnd: 0, large: 1 };

interface Boxes extends Gap {
  /**
   * The offset of a last box whose size field means "to the end of the file". Padding writes its
   * real size.
   */
  openBox?: number;
}

function typeOf(file: Buffer): Pick<Boxes, 'type' | 'mime'> {
  const brand = file.toString('latin1', 4, 12);
  if (!brand.startsWith('ftyp') || brand === 'ftypqt  ') return { type: 'mov' };
  return { type: 'mp4', mime: brand === 'ftypM4A ' ? 'audio/mp4' : undefined };
}

function* read(file: Buffer): Steps<Boxes> {
  const boxes: Boxes = { ...typeOf(file), least: file.length + HEADER, at: file.length };
  const seen = { moov: false, mdat: false };
  for (let at = 0; at < file.length; ) {
    if (isTimeToYield()) yield;
    const cut = `it ends within the box at offset ${at}`;
    need(at + HEADER <= file.length, cut);
    const type = file.toString('latin1', at + 4, at + HEADER);
    let size = file.readUInt32BE(at);
    if (size === SIZES.toTheEnd) {
      size = file.length - at;
      boxes.openBox = at;
    } else if (size === SIZES.large) {
      need(at + LARGE_HEADER <= file.length, cut);
      size = Number(file.readBigUInt64BE(at + HEADER));
    }
    need(size >= HEADER, `the box at offset ${at} has no length`);
    need(at + size <= file.length, cut);
    if (type === 'moov' || type === 'mdat') seen[type] = true;
    if (type === 'mfra' && at + size === file.length && boxes.openBox === undefined) boxes.at = at;
    at += size;
  }
  need(seen.moov, 'it has no moov box, and so holds no movie');
  need(seen.mdat, 'it has no mdat box, and so holds no media');
  return boxes;
}

export const mp4Padder: Padder<Boxes> = {
  name: 'MP4 or MOV',
  recognises: (file) => /^.{4}(ftyp|moov|mdat|wide|free|skip)/s.test(startOf(file)),
  read,
  pad(file, { at, openBox }, size) {
    const head = join(file.subarray(0, at), freeBoxHeader(size - file.length));
    if (openBox !== undefined) head.writeUInt32BE(file.length - openBox, openBox);
    return { format: PLAIN_RANDOM, head, tail: file.subarray(at) };
  },
};
