// Pads a PNG with chunks of filler before its last chunk, IEND.

import { isTimeToYield, type Steps } from '../../content/steps';
import { crc32 } from '../files/crc';
import { CHUNK_OVERHEAD, PNG_FILLER, PNG_SIGNATURE } from '../files/png';
import { type Gap, need, type Padder } from './padder';

const FIELD = 4;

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
    need(at > PNG_SIGNATURE.length || type === 'IHDR', 'its first chunk is not IHDR');
    hasImage ||= type === 'IDAT';
    if (type === 'IEND') {
      need(hasImage, 'it has no image data');
      return { type: 'png', least: file.length + CHUNK_OVERHEAD, at };
    }
    at = end;
  }
}

export const pngPadder: Padder<Gap> = {
  name: 'PNG',
  signature: /^\x89PNG\r\n.\n/,
  read,
  pad: (file, { at }) => ({
    format: PNG_FILLER,
    head: file.subarray(0, at),
    tail: file.subarray(at),
  }),
};
