// Writes a ZIP archive of uncompressed entries. The last entry is the filler.
import { join } from './binary';
import { crc32, joinedRuns, repeatedRun, selfChecked } from './crc';
import type { FileWriter, Wrapping } from './file-writer';
import { CHECKSUM, frames, lastFrame } from './frames';
import { centralHeader, type Entry, endRecords, localHeader, SEE_ZIP64 } from './zip-records';

// Each frame ends in its own CRC, so the CRC of the whole entry depends only on its length.
export const ZIP_FILLER = frames({ checksum: CHECKSUM.littleEndian });

export function fillerCrc(length: number): number {
  const { frameLength } = ZIP_FILLER;
  const before = lastFrame(ZIP_FILLER, length);
  const last = selfChecked(length - before * frameLength);
  return joinedRuns(repeatedRun(selfChecked(frameLength), before), last).crc;
}

/** The entries before the last one: their headers and data, and their central headers. */
export interface LeadingEntries {
  bytes: Buffer;
  centralHeaders: Buffer[];
}

/** Builds uncompressed entries. `texts` maps the name of each entry to its text. */
export function storedTexts(texts: Record<string, string>): LeadingEntries {
  const pieces: Buffer[] = [];
  const centralHeaders: Buffer[] = [];
  let offset = 0;
  for (const [name, text] of Object.entries(texts)) {
    const data = join(text);
    const entry = { name, length: data.length, crc: crc32(data), offset, isZip64: false };
    const header = localHeader(entry);
    pieces.push(header, data);
    centralHeaders.push(centralHeader(entry));
    offset += header.length + data.length;
  }
  return { bytes: join(...pieces), centralHeaders };
}

/** Builds the bytes that come before and after the data of an archive's last entry. */
export function aroundLastEntry(
  leading: LeadingEntries,
  last: Omit<Entry, 'offset'>,
): Required<Wrapping> {
  const entry = { ...last, offset: leading.bytes.length };
  const head = join(leading.bytes, localHeader(entry));
  const directory = join(...leading.centralHeaders, centralHeader(entry));
  const end = endRecords({
    entries: leading.centralHeaders.length + 1,
    offset: head.length + entry.length,
    length: directory.length,
    isZip64: entry.isZip64,
  });
  return { head, tail: join(directory, end) };
}

export function archive(texts: Record<string, string>, size: number): Wrapping {
  const leading = storedTexts(texts);
  const empty = { name: 'filler.dat', length: 0, crc: 0, isZip64: size >= SEE_ZIP64 };
  const { head, tail } = aroundLastEntry(leading, empty);
  const length = size - head.length - tail.length;
  return aroundLastEntry(leading, { ...empty, length, crc: fillerCrc(length) });
}

export const zip: FileWriter = {
  least: 500,
  filler: ZIP_FILLER,
  wrap: ({ size, lines }) => archive({ 'label.txt': `${lines.join('\n')}\n` }, size),
};
