// An archive of stored entries, of which the filler is the last.
import { join } from './binary';
import { crc32, joinedRuns, repeatedRun, selfChecked } from './crc';
import type { FileType, Wrapping } from './file-type';
import { CHECKSUM, frames, lastFrame } from './frames';
import { centralHeader, type Entry, endRecords, localHeader, SEE_ZIP64 } from './zip-records';

// Each frame ends in its own CRC, so that of the whole entry follows from its length.
export const ZIP_FILLER = frames({ checksum: CHECKSUM.littleEndian });

export function fillerCrc(length: number): number {
  const { frameLength } = ZIP_FILLER;
  const before = lastFrame(ZIP_FILLER, length);
  const last = selfChecked(length - before * frameLength);
  return joinedRuns(repeatedRun(selfChecked(frameLength), before), last).crc;
}

/** The entries before the last: all of their bytes, and their central headers. */
export interface LeadingEntries {
  bytes: Buffer;
  centralHeaders: Buffer[];
}

/** `texts` maps each entry's name to its text. */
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

/** What stands before and after the data of an archive's last entry. */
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

export const zip: FileType = {
  extensions: ['zip'],
  mime: 'application/zip',
  least: 500,
  filler: ZIP_FILLER,
  wrap: ({ size, lines }) => archive({ 'label.txt': `${lines.join('\n')}\n` }, size),
};
