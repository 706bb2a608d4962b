// Pads a ZIP with uncompressed entries of filler after its last entry.
import type { Content } from '../../content/content';
import { quotient } from '../../content/draws';
import type { Steps } from '../../content/steps';
import { join } from '../files/binary';
import { fillerCrc, ZIP_FILLER } from '../files/zip';
import {
  centralHeader,
  type Entry,
  endRecords,
  localHeader,
  SEE_ZIP64,
  SEE_ZIP64_COUNT,
} from '../files/zip-records';
import { type Layout, type Padder, startOf } from './padder';
import { type Archive, readArchive } from './zip-directory';
import { type Package, packageOf } from './zip-packages';

/** The filler needs room for at least the CRC that ends a frame. */
const LEAST_FILLER = 4;
/** Apache POI refuses an entry of more than 100 MB. */
const LONGEST_OFFICE_ENTRY = 99_000_000;

interface Zip extends Layout {
  body: Uint8Array;
  directory: Uint8Array;
  entries: number;
  comment: Uint8Array;
  trailing: Uint8Array;
  isZip64: boolean;
  /** The start of the filler entries' names, chosen so that no existing entry starts with it. */
  stem: string;
  mostFillers: number;
}

function unusedStem({ entries }: Archive): string {
  const taken = new Set(entries.map(({ name }) => /^filler\d*/i.exec(name)?.[0].toLowerCase()));
  let stem = 'filler';
  for (let number = 2; taken.has(stem); number++) stem = `filler${number}`;
  return stem;
}

function fillerName(stem: string, index: number): string {
  return index === 0 ? `${stem}.dat` : `${stem}-${index + 1}.dat`;
}

/** Builds the padded archive, with filler entries of the given lengths. */
function assembled(zip: Zip, lengths: number[], isLarge: boolean): Content {
  let offset = zip.body.length;
  const fillers = lengths.map((length, i): Entry => {
    const name = fillerName(zip.stem, i);
    const entry = { name, length, crc: fillerCrc(length), offset, isZip64: isLarge };
    offset += localHeader(entry).length + length;
    return { ...entry, isFar: isLarge && i > 0 };
  });
  const directory = join(zip.directory, ...fillers.map(centralHeader));
  const entries = zip.entries + fillers.length;
  const isZip64 = zip.isZip64 || isLarge || entries >= SEE_ZIP64_COUNT;
  const end = endRecords({ entries, offset, length: directory.length, isZip64 }, zip.comment);
  const [first, ...inserts] = fillers.map((entry) => ({
    at: entry.offset,
    bytes: localHeader(entry),
  }));
  const tail = join(directory, end, zip.trailing);
  const head = join(zip.body, first.bytes);
  return { format: ZIP_FILLER, size: offset + tail.length, head, inserts, tail };
}

function layoutOf(file: Buffer, { archive, type, mime, mostFillers }: Package, stem: string): Zip {
  const { entries, ...rest } = archive;
  const directory = Buffer.concat(entries.map(({ header }) => header));
  const zip = {
    ...rest,
    type,
    mime,
    least: 0,
    directory,
    entries: entries.length,
    stem,
    mostFillers,
  };
  return { ...zip, least: Math.max(file.length + 1, assembled(zip, [LEAST_FILLER], false).size) };
}

function* read(file: Buffer): Steps<Zip> {
  const archive = yield* readArchive(file);
  const stem = unusedStem(archive);
  const found = packageOf(archive, fillerName(stem, 0));
  const former = found.wasLeftUnlisted ? layoutOf(file, { ...found, archive }, stem) : undefined;
  return { ...layoutOf(file, found, stem), former };
}

function pad(_file: Buffer, zip: Zip, size: number): Content {
  const wanted = Math.ceil((size - zip.body.length) / LONGEST_OFFICE_ENTRY);
  const count = Math.min(wanted, zip.mostFillers);
  const isLarge = size >= SEE_ZIP64;
  const total = size - assembled(zip, new Array(count).fill(0), isLarge).size;
  // Each entry holds whole frames, so that its CRC can be computed from its length alone.
  const { frameLength } = ZIP_FILLER;
  const frames = quotient(total, frameLength);
  const offsetOf = (i: number): number =>
    i < count ? quotient(frames * i, count) * frameLength : total;
  const lengths = Array.from({ length: count }, (_, i) => offsetOf(i + 1) - offsetOf(i));
  return assembled(zip, lengths, isLarge);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the format's signatures
const SIGNATURE = /^PK(\x03\x04|\x05\x06)/;

export const zipPadder: Padder<Zip> = {
  name: 'ZIP',
  recognises: (file) => SIGNATURE.test(startOf(file)),
  read,
  pad,
};
