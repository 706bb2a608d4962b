// Pads a PNG with chunks of filler before its last chunk, IEND.

import { isTimeToYield, type Steps } from '../../content/steps';
import { crc32 } from '../files/crc';
import { CHUNK_OVERHEAD, PNG_FILLER, PNG_SIGNATURE } from '../files/png';
import { type Gap, need, type Padder, startOf } from './padder';

const FIELD = 4;
/** The pictures in Apple's apps have a CgBI chunk before their header. */
const FIRST_CHUNKS = ['IHDR', 'CgBI'];

function* read(file: Buffer): Steps<Gap> {
  let hasImage = false;
  for (let at = PNG_SIGNATURE.length; ; ) {
    if (isTimeToYield()) yield;
    need(at + CHUNK_OVERHEAD <= file.length, 'it ends before its IEND chunk');
    const end = at + CHUNK_OVERHEAD + file.readUInt32BE(at);
    need(end <= file.length, `it ends within the chunk at offset ${at}`);
    const checked = file.subarray(at + FIELD, end - FIELD);
    need(
      crc32(checked) === file.readUInt32BE(end - FIELD),
      `the chunk at offset ${at} has a wrong CRC`,
    );
    const type = checked.toString('latin1', 0, FIELD);
    need(at > PNG_SIGNATURE.length || FIRST_CHUNKS.includes(type), 'its first chunk is not IHDR');
    hasImage ||= type === 'IDAT';
    if (type === 'IEND') {
      need(hasImage, 'it has no image data');
      return { type: 'png', mime: 'image/png', least: file.length + CHUNK_OVERHEAD, at };
    }
    at = end;
  }
}

export const pngPadder: Padder<Gap> = {
  name: 'PNG',
  recognises: (file) => /^\x89PNG\r\n.\n/.test(startOf(file)),
  read,
  pad: (file, { at }) => ({
    format: PNG_FILLER,
    head: file.subarray(0, at),
    tail: file.subarray(at),
  }),
};
