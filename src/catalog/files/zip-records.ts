// Builds the records of a ZIP file whose entries are not compressed. The field names follow
// PKWARE's specification, APPNOTE.
import { join, struct, u16le, u32le, u64le, zeros } from './binary';

export const SIGNATURES = {
  local: 'PK\x03\x04',
  central: 'PK\x01\x02',
  zip64End: 'PK\x06\x06',
  zip64Locator: 'PK\x06\x07',
  end: 'PK\x05\x06',
};
/** These values in a 32-bit or 16-bit field mean that the real value is in a ZIP64 record. */
export const SEE_ZIP64 = 0xffffffff;
export const SEE_ZIP64_COUNT = 0xffff;
export const ZIP64_EXTRA_ID = 1;
/** The distance from an entry's CRC field to its name, in each of its two headers. */
export const CRC_BEFORE_NAME = { local: 16, central: 30 };
const VERSIONS = { plain: 20, zip64: 45 };
const STORED = 0;
/** The date of every entry, 1 January 2025, in the MS-DOS format. */
const DATE = ((2025 - 1980) << 9) | (1 << 5) | 1;
const ZIP64_END_REST = 44;

export interface Entry {
  name: string;
  length: number;
  crc: number;
  /** The offset of the entry's local header. */
  offset: number;
  /** Whether the entry's lengths are stored in a ZIP64 field. */
  isZip64: boolean;
  /** Whether its offset is stored there too. */
  isFar?: boolean;
}

function zip64Field(...values: number[]): Buffer {
  if (values.length === 0) return join();
  return join(u16le(ZIP64_EXTRA_ID), u16le(8 * values.length), values.flatMap(u64le));
}

function versionOf({ isZip64 }: Entry): number[] {
  return u16le(isZip64 ? VERSIONS.zip64 : VERSIONS.plain);
}

/** Builds the fields that the local and the central header have in common. */
function commonFields(entry: Entry, extra: Buffer): Buffer {
  const length = u32le(entry.isZip64 ? SEE_ZIP64 : entry.length);
  return struct({
    versionNeeded: versionOf(entry),
    flags: u16le(0),
    method: u16le(STORED),
    time: u16le(0),
    date: u16le(DATE),
    crc32: u32le(entry.crc),
    compressedSize: length,
    uncompressedSize: length,
    nameLength: u16le(entry.name.length),
    extraLength: u16le(extra.length),
  });
}

export function localHeader(entry: Entry): Buffer {
  const extra = entry.isZip64 ? zip64Field(entry.length, entry.length) : zip64Field();
  return join(SIGNATURES.local, commonFields(entry, extra), entry.name, extra);
}

export function centralHeader(entry: Entry): Buffer {
  const offsets = entry.isFar ? [entry.offset] : [];
  const extra = entry.isZip64 ? zip64Field(entry.length, entry.length, ...offsets) : zip64Field();
  return struct({
    signature: SIGNATURES.central,
    versionMadeBy: versionOf(entry),
    common: commonFields(entry, extra),
    commentLength: u16le(0),
    diskNumber: u16le(0),
    attributes: zeros(6),
    localHeaderOffset: u32le(entry.isFar ? SEE_ZIP64 : entry.offset),
    name: entry.name,
    extra,
  });
}

export interface Directory {
  entries: number;
  offset: number;
  length: number;
  isZip64: boolean;
}

function zip64EndRecords({ entries, offset, length }: Directory): Buffer {
  const record = struct({
    signature: SIGNATURES.zip64End,
    sizeOfRest: u64le(ZIP64_END_REST),
    versionMadeBy: u16le(VERSIONS.zip64),
    versionNeeded: u16le(VERSIONS.zip64),
    diskNumbers: zeros(8),
    entriesOnDisk: u64le(entries),
    entries: u64le(entries),
    directorySize: u64le(length),
    directoryOffset: u64le(offset),
  });
  const locator = struct({
    signature: SIGNATURES.zip64Locator,
    diskNumber: u32le(0),
    recordOffset: u64le(offset + length),
    disks: u32le(1),
  });
  return join(record, locator);
}

/** Builds the records that follow the central directory. */
export function endRecords(directory: Directory, comment: Uint8Array = join()): Buffer {
  const entries = u16le(Math.min(directory.entries, SEE_ZIP64_COUNT));
  const end = struct({
    signature: SIGNATURES.end,
    diskNumbers: zeros(4),
    entriesOnDisk: entries,
    entries,
    directorySize: u32le(directory.length),
    directoryOffset: u32le(directory.isZip64 ? SEE_ZIP64 : directory.offset),
    commentLength: u16le(comment.length),
    comment,
  });
  return directory.isZip64 ? join(zip64EndRecords(directory), end) : end;
}
