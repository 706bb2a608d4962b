// Reads the central directory of a ZIP, and can replace one entry. The field names follow PKWARE's
// specification, APPNOTE.

import { isTimeToYield, type Steps } from '../../content/steps';
import { excerpt } from '../../printable';
import { builtin } from '../../system/builtin';
import { attempt } from '../../system/fs';
import { join } from '../files/binary';
import { crc32 } from '../files/crc';
import {
  centralHeader,
  localHeader,
  SEE_ZIP64,
  SIGNATURES,
  ZIP64_EXTRA_ID,
} from '../files/zip-records';
import { need, SAVE_AGAIN, UnsupportedFile } from './padder';

/** The offsets of the fields in each kind of record, and the length of the record's fixed part. */
const END = { disk: 4, entries: 10, size: 12, offset: 16, commentLength: 20, length: 22 };
const LOCATOR = { offset: 8, length: 20 };
const ZIP64_END = { entries: 32, size: 40, offset: 48, length: 56 };
const CENTRAL = {
  flags: 8,
  method: 10,
  crc: 16,
  packed: 20,
  unpacked: 24,
  names: 28,
  offset: 42,
  length: 46,
};
const LOCAL = { names: 26, length: 30 };
const LONGEST_COMMENT = 0xffff;
const MOST_ENTRIES = 1_000_000;
const LONGEST_TEXT = 16 << 20;
const METHODS = { stored: 0, deflated: 8 };
const ENCRYPTED = 1;

export interface Listed {
  /** The entry's name, read as Latin-1. */
  name: string;
  header: Buffer;
  packedLength: number;
  unpackedLength: number;
  /**
   * `offset` is where the entry's local header starts. `offsetPlace` is where `header` stores that
   * number.
   */
  offset: number;
  offsetPlace: number;
}

export interface Archive {
  /** All bytes before the central directory. */
  body: Buffer;
  entries: Listed[];
  comment: Buffer;
  /** Any bytes after the archive, such as the zeros that fill a tape's block. */
  trailing: Buffer;
  isZip64: boolean;
}

function hasAt(bytes: Buffer, at: number, signature: string, length: number): boolean {
  const isWithin = at >= 0 && at + length <= bytes.length;
  return isWithin && bytes.toString('latin1', at, at + signature.length) === signature;
}

const u64At = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function afterComment(file: Buffer, endAt: number): number {
  return endAt + END.length + file.readUInt16LE(endAt + END.commentLength);
}

/** Finds the end record. One that ends with the file is preferred to one with bytes after it. */
function findEnd(file: Buffer): number {
  const last = file.length - END.length;
  let followed: number | undefined;
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) {
    if (!hasAt(file, at, SIGNATURES.end, END.length)) continue;
    if (afterComment(file, at) === file.length) return at;
    if (afterComment(file, at) < file.length) followed ??= at;
  }
  need(followed !== undefined, 'it has no central directory at its end');
  return followed;
}

/**
 * Returns the unpacked size, the packed size and the offset, each with the place where it is
 * stored. A value that does not fit into 32 bits is in the ZIP64 field, which holds only such
 * values, in order.
 */
function valuesOf(header: Buffer, extraAt: number, extraEnd: number): Array<[number, number]> {
  let field = extraAt;
  while (field + 4 <= extraEnd && header.readUInt16LE(field) !== ZIP64_EXTRA_ID) {
    field += 4 + header.readUInt16LE(field + 2);
  }
  let next = field + 4;
  return [CENTRAL.unpacked, CENTRAL.packed, CENTRAL.offset].map((place) => {
    if (header.readUInt32LE(place) !== SEE_ZIP64) return [header.readUInt32LE(place), place];
    need(next + 8 <= extraEnd, 'an entry lacks its ZIP64 field');
    next += 8;
    return [u64At(header, next - 8), next - 8];
  });
}

function dataOf(body: Buffer, { name, offset, packedLength }: Listed): Buffer {
  const cause = `the entry ${excerpt(name)} is not where the directory says`;
  need(hasAt(body, offset, SIGNATURES.local, LOCAL.length), cause);
  const names = offset + LOCAL.names;
  const start = offset + LOCAL.length + body.readUInt16LE(names) + body.readUInt16LE(names + 2);
  need(start + packedLength <= body.length, cause);
  return body.subarray(start, start + packedLength);
}

function readEntry(directory: Buffer, at: number): Listed {
  const cause = 'its central directory is broken';
  need(hasAt(directory, at, SIGNATURES.central, CENTRAL.length), cause);
  const [nameLength, extraLength, commentLength] = [0, 2, 4].map((i) =>
    directory.readUInt16LE(at + CENTRAL.names + i),
  );
  const extraAt = CENTRAL.length + nameLength;
  const end = at + extraAt + extraLength + commentLength;
  need(end <= directory.length, cause);
  const header = directory.subarray(at, end);
  const [[unpackedLength], [packedLength], [offset, offsetPlace]] = valuesOf(
    header,
    extraAt,
    extraAt + extraLength,
  );
  const name = header.toString('latin1', CENTRAL.length, extraAt);
  return { name, header, packedLength, unpackedLength, offset, offsetPlace };
}

export function* readArchive(file: Buffer): Steps<Archive> {
  const end = findEnd(file);
  if (file.readUInt16LE(end + END.disk) !== 0) {
    const remedy = 'Join the pieces first, as with zip -s 0 FILE --out WHOLE.';
    throw new UnsupportedFile('one piece of a split ZIP', remedy);
  }
  let size = file.readUInt32LE(end + END.size);
  let offset = file.readUInt32LE(end + END.offset);
  const isZip64 = hasAt(file, end - LOCATOR.length, SIGNATURES.zip64Locator, LOCATOR.length);
  let directoryEnd = end;
  if (isZip64) {
    directoryEnd = u64At(file, end - LOCATOR.length + LOCATOR.offset);
    need(
      hasAt(file, directoryEnd, SIGNATURES.zip64End, ZIP64_END.length),
      'its ZIP64 record is missing',
    );
    size = u64At(file, directoryEnd + ZIP64_END.size);
    offset = u64At(file, directoryEnd + ZIP64_END.offset);
  }
  need(offset + size === directoryEnd, 'its central directory is not where its end says');
  const body = file.subarray(0, offset);
  const directory = file.subarray(offset, directoryEnd);
  const entries: Listed[] = [];
  for (let at = 0; at < directory.length; ) {
    if (isTimeToYield()) yield;
    if (entries.length === MOST_ENTRIES) {
      throw new UnsupportedFile('a ZIP of more than a million entries', 'Use one with fewer.');
    }
    const entry = readEntry(directory, at);
    dataOf(body, entry);
    entries.push(entry);
    at += entry.header.length;
  }
  const comment = file.subarray(end + END.length, afterComment(file, end));
  return { body, entries, comment, trailing: file.subarray(afterComment(file, end)), isZip64 };
}

/** Unpacks an entry, and returns it as Latin-1, which keeps every byte unchanged. */
export function textOf({ body }: Archive, entry: Listed): string {
  const packed = dataOf(body, entry);
  const method = entry.header.readUInt16LE(CENTRAL.method);
  const isEncrypted = (entry.header.readUInt16LE(CENTRAL.flags) & ENCRYPTED) !== 0;
  const unsupported = (how: string): Error =>
    new UnsupportedFile(`a ZIP whose entry ${excerpt(entry.name)} is ${how}`, SAVE_AGAIN);
  if (isEncrypted) throw unsupported('encrypted');
  if (!Object.values(METHODS).includes(method)) throw unsupported('packed in an unusual way');
  if (entry.unpackedLength > LONGEST_TEXT) throw unsupported('past 16 MiB');
  const inflate = (): Buffer =>
    builtin('node:zlib').inflateRawSync(packed, { maxOutputLength: LONGEST_TEXT });
  const data = method === METHODS.deflated ? attempt(inflate) : packed;
  need(
    data && crc32(data) === entry.header.readUInt32LE(CENTRAL.crc),
    `its entry ${excerpt(entry.name)} is broken`,
  );
  return data.toString('latin1');
}

/**
 * Replaces the text of an entry, which keeps its place in the archive. The new text is not
 * compressed, because zlib's output differs between runtimes.
 */
export function withText(archive: Archive, old: Listed, text: string): Archive {
  const { body, entries } = archive;
  const { name, offset } = old;
  const data = join(text);
  const stored = { name, offset, length: data.length, crc: crc32(data), isZip64: false };
  const record = join(localHeader(stored), data);
  const oldEnd = entries.reduce(
    (end, each) => (each.offset > offset ? Math.min(end, each.offset) : end),
    body.length,
  );
  const moved = (entry: Listed): Listed => {
    if (entry === old) return readEntry(centralHeader(stored), 0);
    if (entry.offset <= offset) return entry;
    const header = Buffer.from(entry.header);
    const newOffset = entry.offset - oldEnd + offset + record.length;
    header.writeUInt32LE(newOffset, entry.offsetPlace);
    return { ...entry, header, offset: newOffset };
  };
  const newBody = join(body.subarray(0, offset), record, body.subarray(oldEnd));
  return { ...archive, body: newBody, entries: entries.map(moved) };
}
