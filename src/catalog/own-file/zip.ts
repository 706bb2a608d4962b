// Pads a ZIP with uncompressed entries of filler after its last entry. Office and OpenDocument
// files also list their entries in an XML part, and their readers refuse an unlisted one. So the
// filler is added to that list.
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
import { type Layout, need, type Padder, startOf } from './padder';
import { type Archive, type Listed, readArchive, textOf, withText } from './zip-directory';

/** The filler needs room for at least the CRC that ends a frame. */
const LEAST_FILLER = 4;
/** Apache POI refuses an entry of more than 100 MB, and an archive of more than 1,000 entries. */
const OFFICE_LIMITS = { entryBytes: 99_000_000, entries: 1000 };
const OFFICE_FOLDERS = { docx: 'word/', xlsx: 'xl/', pptx: 'ppt/' };
const FILLER_TYPE = 'application/octet-stream';

interface Zip extends Layout {
  body: Uint8Array;
  directory: Uint8Array;
  entries: number;
  comment: Uint8Array;
  isZip64: boolean;
  /** The start of the filler entries' names, chosen so that no existing entry starts with it. */
  stem: string;
  mostFillers: number;
}

function entryNamed({ entries }: Archive, name: string): Listed | undefined {
  return entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
}

function unusedStem({ entries }: Archive): string {
  const taken = new Set(entries.map(({ name }) => /^filler\d*/i.exec(name)?.[0].toLowerCase()));
  let stem = 'filler';
  for (let number = 2; taken.has(stem); number++) stem = `filler${number}`;
  return stem;
}

/**
 * Appends an element to the root of an XML entry. `elementFor` is given the root's namespace
 * prefix.
 */
function withElement(
  archive: Archive,
  list: Listed,
  elementFor: (prefix: string) => string,
): Archive {
  const xml = textOf(archive, list);
  const end = xml.lastIndexOf('</');
  const [, prefix] = /^<\/((?:\w+:)?)\w+\s*>\s*$/.exec(xml.slice(end)) ?? [];
  need(prefix !== undefined, 'its list of parts is not XML in UTF-8');
  return withText(archive, list, xml.slice(0, end) + elementFor(prefix) + xml.slice(end));
}

type Kind = Pick<Zip, 'type' | 'mime' | 'mostFillers'> & { archive: Archive };

function asOffice(archive: Archive, list: Listed): Kind {
  const [type = 'zip'] =
    Object.entries(OFFICE_FOLDERS).find(([, folder]) =>
      archive.entries.some(({ name }) => name.startsWith(folder)),
    ) ?? [];
  const mostFillers = Math.max(1, OFFICE_LIMITS.entries - archive.entries.length);
  if (/Extension\s*=\s*["']dat["']/i.test(textOf(archive, list)))
    return { type, mostFillers, archive };
  const element = (prefix: string): string =>
    `<${prefix}Default Extension="dat" ContentType="${FILLER_TYPE}"/>`;
  return { type, mostFillers, archive: withElement(archive, list, element) };
}

function kindOf(archive: Archive, stem: string): Kind {
  const contentTypes = entryNamed(archive, '[Content_Types].xml');
  if (contentTypes) return asOffice(archive, contentTypes);
  const [first] = archive.entries;
  const named = first?.name === 'mimetype' ? textOf(archive, first) : '';
  const mime = /^\w{1,20}\/[\w.+-]{1,100}$/.test(named) ? named : undefined;
  const manifest = mime && entryNamed(archive, 'META-INF/manifest.xml');
  const element = (prefix: string): string =>
    `<${prefix}file-entry ${prefix}full-path="${stem}.dat" ${prefix}media-type="${FILLER_TYPE}"/>`;
  const listed = manifest ? withElement(archive, manifest, element) : archive;
  return { type: 'zip', mime, mostFillers: 1, archive: listed };
}

/** Builds the padded archive, with filler entries of the given lengths. */
function assembled(zip: Zip, lengths: number[], isLarge: boolean): Content {
  let offset = zip.body.length;
  const fillers = lengths.map((length, i): Entry => {
    const name = i === 0 ? `${zip.stem}.dat` : `${zip.stem}-${i + 1}.dat`;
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
  const tail = join(directory, end);
  const head = join(zip.body, first.bytes);
  return { format: ZIP_FILLER, size: offset + tail.length, head, inserts, tail };
}

function* read(file: Buffer): Steps<Zip> {
  const original = yield* readArchive(file);
  const stem = unusedStem(original);
  const { archive, ...kind } = kindOf(original, stem);
  const { body, entries, comment, isZip64 } = archive;
  const directory = Buffer.concat(entries.map(({ header }) => header));
  const zip = {
    ...kind,
    least: 0,
    body,
    directory,
    entries: entries.length,
    comment,
    isZip64,
    stem,
  };
  return { ...zip, least: Math.max(file.length + 1, assembled(zip, [LEAST_FILLER], false).size) };
}

function pad(_file: Buffer, zip: Zip, size: number): Content {
  const wanted = Math.ceil((size - zip.body.length) / OFFICE_LIMITS.entryBytes);
  const count = Math.min(wanted, zip.mostFillers);
  const isLarge = size >= SEE_ZIP64;
  const total = size - assembled(zip, new Array(count).fill(0), isLarge).size;
  // Each entry holds whole frames, so that its CRC can be computed from its length alone.
  const { frameLength } = ZIP_FILLER;
  const frames = quotient(total, frameLength);
  const startOf = (i: number): number =>
    i < count ? quotient(frames * i, count) * frameLength : total;
  const lengths = Array.from({ length: count }, (_, i) => startOf(i + 1) - startOf(i));
  return assembled(zip, lengths, isLarge);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the format's signatures
const signature = /^PK(\x03\x04|\x05\x06)/;

export const zipPadder: Padder<Zip> = {
  name: 'ZIP',
  recognises: (file) => signature.test(startOf(file)),
  read,
  pad,
};
