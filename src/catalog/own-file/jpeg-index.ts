// Reads the index of a JPEG that holds several pictures, such as an MPO or an Ultra HDR photo. The
// format is CIPA's Multi-Picture Format (MPF): a TIFF directory in an APP2 segment, which gives the
// size and the offset of each picture.
import { attempt } from '../../system/fs';

const SIGNATURE = 'MPF\0';
const FIRST_DIRECTORY_AT = 4;
/** The offsets of the fields in a directory's tag and in a picture's entry, and their lengths. */
const TAG = { count: 4, value: 8, length: 12 };
const ENTRY = { size: 4, offset: 8, length: 16 };
const ENTRIES_TAG = 0xb002;

/** A number of 32 bits in the index, which must grow by the length of the filler. */
export interface IndexField {
  at: number;
  value: number;
  isLittleEndian: boolean;
}

export function isIndex(file: Buffer, dataAt: number): boolean {
  return file.toString('latin1', dataAt, dataAt + SIGNATURE.length) === SIGNATURE;
}

/** Throws a RangeError if the index points outside its own segment. */
function readFields(file: Buffer, start: number, end: number): IndexField[] {
  const isLittleEndian = file.toString('latin1', start, start + 2) === 'II';
  const view = new DataView(file.buffer, file.byteOffset + start, end - start);
  const u16 = (at: number): number => view.getUint16(at, isLittleEndian);
  const u32 = (at: number): number => view.getUint32(at, isLittleEndian);
  const directory = u32(FIRST_DIRECTORY_AT);
  const tags = Array.from({ length: u16(directory) }, (_, i) => directory + 2 + i * TAG.length);
  const tag = tags.find((at) => u16(at) === ENTRIES_TAG);
  if (tag === undefined) return [];
  const first = u32(tag + TAG.value);
  const fields: IndexField[] = [];
  for (let entry = first; entry < first + u32(tag + TAG.count); entry += ENTRY.length) {
    // The filler goes into the first picture, whose offset is 0. It grows, and the others move.
    const at = entry + (u32(entry + ENTRY.offset) === 0 ? ENTRY.size : ENTRY.offset);
    fields.push({ at: start + at, value: u32(at), isLittleEndian });
  }
  return fields;
}

/**
 * Finds the fields that filler changes. The index lies from `dataAt` to `end`. Editors often drop
 * the other pictures and leave a stale index, so a field that is wrong already is left as it is.
 */
export function fieldsOfIndex(file: Buffer, dataAt: number, end: number): IndexField[] {
  const fields = attempt(() => readFields(file, dataAt + SIGNATURE.length, end)) ?? [];
  return fields.filter(({ value }) => value > 0 && value <= file.length);
}
