// Pads a WAV with a JUNK chunk after its last chunk.

import { isTimeToYield, type Steps } from '../../content/steps';
import { correctedBy } from '../../messages';
import { join, u32le } from '../files/binary';
import { LARGEST_WAV, RIFF_HEADER } from '../files/wav';
import { PLAIN_RANDOM } from '../random';
import { type Gap, need, type Padder, startOf } from './padder';

const FIRST_CHUNK = 12;
const LENGTH_AT = 4;
/**
 * A program that writes to a pipe cannot go back to fill in a length. It leaves a number near 2^31
 * or 2^32 instead, which no input is long enough to have.
 */
const LEAST_UNKNOWN_LENGTH = 0x7fff0000;

const ODD_FILLER =
  "At this size, the WAV's filler has an odd length and no pad byte. Players accept that, but exiftool calls the file corrupt. One byte more avoids it.";

interface Chunks extends Gap {
  /** The offset of a last chunk whose length is unknown. Padding writes its real length. */
  openChunk?: number;
}

/** Returns the offset at which the chunks end. Tags of other formats may follow it. */
function endOfChunks(file: Buffer): number {
  const stated = file.readUInt32LE(LENGTH_AT);
  if (stated >= LEAST_UNKNOWN_LENGTH) return file.length;
  // Some programs count the header too, or a last padding byte that they do not write. Readers
  // accept both. If the file was cut instead, its last chunk shows that.
  need(stated <= file.length, 'it is shorter than its header says');
  return Math.min(RIFF_HEADER + stated, file.length);
}

function* read(file: Buffer): Steps<Chunks> {
  let end = endOfChunks(file);
  const seen = { 'fmt ': false, data: false };
  let openChunk: number | undefined;
  let at = FIRST_CHUNK;
  // Some programs state too short a length. A chunk that passes it is whole if the file holds it.
  while (at < end || (!seen.data && at < file.length)) {
    if (isTimeToYield()) yield;
    const cut = `it ends within the chunk at offset ${at}`;
    need(at + RIFF_HEADER <= file.length, cut);
    const id = file.toString('latin1', at, at + LENGTH_AT);
    if (id === 'fmt ' || id === 'data') seen[id] = true;
    let length = file.readUInt32LE(at + LENGTH_AT);
    if (length >= LEAST_UNKNOWN_LENGTH) {
      openChunk = at;
      length = (at + RIFF_HEADER <= end ? end : file.length) - at - RIFF_HEADER;
    }
    const chunkEnd = at + RIFF_HEADER + length;
    need(chunkEnd <= file.length, cut);
    at = chunkEnd + (length % 2);
    if (chunkEnd > end) end = Math.min(at, file.length);
  }
  need(seen['fmt '] && seen.data, 'it lacks its format or its sound');
  const least = file.length + (end % 2) + RIFF_HEADER;
  return { type: 'wav', mime: 'audio/wav', least, most: LARGEST_WAV, at: end, openChunk };
}

export const wavPadder: Padder<Chunks> = {
  name: 'WAV',
  recognises: (file) => /^RIFF.{4}WAVE/s.test(startOf(file)),
  read,
  pad(file, { at, least, openChunk }, size) {
    const tail = file.subarray(at);
    // A padding byte may come first, because a chunk must start at an even offset.
    const head = join(file.subarray(0, at), at % 2 === 1 ? '\0' : '', 'JUNK', u32le(size - least));
    head.writeUInt32LE(size - tail.length - RIFF_HEADER, LENGTH_AT);
    if (openChunk !== undefined)
      head.writeUInt32LE(at - openChunk - RIFF_HEADER, openChunk + LENGTH_AT);
    const isOdd = (size - least) % 2 === 1;
    const warning = isOdd ? correctedBy({ size: size + 1 }, ODD_FILLER) : undefined;
    return { format: PLAIN_RANDOM, head, tail, warning };
  },
};
