// Pads an MP4, MOV, HEIC or AVIF with a `free` box at its end. If the file ends in an index of
// fragments (`mfra`), which has to stay last, the box goes before that.

import { isTimeToYield, type Steps } from '../../content/steps';
import { attempt } from '../../system/fs';
import { join } from '../files/binary';
import { freeBoxHeader } from '../files/mp4';
import { PLAIN_RANDOM } from '../random';
import { typeOfBoxes } from './mp4-type';
import { type Gap, need, type Padder, startOf } from './padder';

const HEADER = 8;
const LARGE_HEADER = 16;
const SIZES = { toTheEnd: 0, large: 1 };
const BRAND = 4;
const LONGEST_BRANDS = 256;
/** Where a `hdlr` box names its track's kind, counted from the start of its data. */
const HANDLER_AT = 8;
/** The boxes that lead from the top of the file to each track's `hdlr` box. */
const WAY_TO_HANDLER = ['moov', 'trak', 'mdia'];
/**
 * Old QuickTime files start with any box. Their first byte is that of a length of at most 256 MiB,
 * which tells them from a text such as "The free ...".
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the bytes of a length
const SIGNATURE = /^(.{4}ftyp|[\0-\x10].{3}(moov|mdat|wide|free|skip))/s;

/** The boxes in which Google and Samsung append a clip or its settings. */
const TRAILER_BOXES = ['mpvd', 'sefd'];
const SAMSUNG_END = 'SEFT';
const MOVES_TRAILER =
  "The input is a motion photo, or a clip with a phone's own data at its end. The phone finds that data by its distance from the end, where the filler now is. The picture or movie still opens, but the motion or slow motion may be lost.";

interface Box {
  type: string;
  at: number;
  /** The offset of the box's data, after its header. */
  start: number;
  end: number;
  /** Whether its size field means "to the end of the file". */
  isOpen: boolean;
}

interface Boxes extends Gap {
  /**
   * The offset of a last box whose size field means "to the end of the file". Padding writes its
   * real size.
   */
  openBox?: number;
  /** Set if some readers look for data at a fixed distance from the end of the file. */
  hasTrailer: boolean;
}

function boxAt(file: Buffer, at: number): Box {
  const cut = `it ends within the box at offset ${at}`;
  need(at + HEADER <= file.length, cut);
  const type = file.toString('latin1', at + 4, at + HEADER);
  const stated = file.readUInt32BE(at);
  const isOpen = stated === SIZES.toTheEnd;
  let size = isOpen ? file.length - at : stated;
  let start = at + HEADER;
  if (stated === SIZES.large) {
    start = at + LARGE_HEADER;
    need(start <= file.length, cut);
    size = Number(file.readBigUInt64BE(at + HEADER));
  }
  need(size >= HEADER, `the box at offset ${at} has no length`);
  need(at + size <= file.length, cut);
  return { type, at, start, end: at + size, isOpen };
}

/** Returns the major brand of an `ftyp` box, and then its compatible ones. */
function brandsOf(file: Buffer, { start, end }: Box): string[] {
  const text = file.toString('latin1', start, Math.min(end, start + LONGEST_BRANDS));
  const [major = '', _version, ...compatible] = text.match(/.{4}/gs) ?? [];
  return [major, ...compatible];
}

/** Adds the kind of each track within a box to `tracks`. Padding does not depend on these boxes. */
function* findTracks(file: Buffer, box: Box, depth: number, tracks: Set<string>): Steps<void> {
  if (box.type === 'hdlr') {
    const at = box.start + HANDLER_AT;
    tracks.add(file.toString('latin1', at, at + BRAND));
  }
  if (box.type !== WAY_TO_HANDLER[depth]) return;
  for (let at = box.start; at < box.end; ) {
    if (isTimeToYield()) yield;
    const child = attempt(() => boxAt(file, at));
    if (!child) return;
    yield* findTracks(file, child, depth + 1, tracks);
    at = child.end;
  }
}

function* read(file: Buffer): Steps<Boxes> {
  const seen = { moov: false, mdat: false, meta: false };
  const tracks = new Set<string>();
  const first = boxAt(file, 0);
  let hasTrailer = file.toString('latin1', file.length - SAMSUNG_END.length) === SAMSUNG_END;
  let last = first;
  for (; ; last = boxAt(file, last.end)) {
    if (isTimeToYield()) yield;
    const { type } = last;
    if (type === 'moov' || type === 'mdat' || type === 'meta') seen[type] = true;
    // A second `ftyp` starts a clip that has been appended to a picture.
    hasTrailer ||= TRAILER_BOXES.includes(type) || (type === 'ftyp' && seen.meta && last.at > 0);
    yield* findTracks(file, last, 0, tracks);
    if (last.end === file.length) break;
  }
  const brands = first.type === 'ftyp' ? brandsOf(file, first) : [];
  const { type, mime } = typeOfBoxes(brands, tracks);
  const isPicture = seen.meta && mime?.startsWith('image/');
  need(isPicture || seen.moov, 'it has no moov box, and so holds no movie');
  // A small picture may keep its data in an idat box, within the meta box.
  const hasData = seen.mdat || (isPicture && file.includes('idat'));
  need(hasData, 'it has no mdat box, and so holds no media');
  return {
    type,
    mime,
    least: file.length + HEADER,
    at: last.type === 'mfra' && !last.isOpen ? last.at : file.length,
    openBox: last.isOpen ? last.at : undefined,
    hasTrailer,
  };
}

export const mp4Padder: Padder<Boxes> = {
  name: 'MP4, MOV, HEIC or AVIF',
  recognises: (file) => SIGNATURE.test(startOf(file)),
  read,
  pad(file, { at, openBox, hasTrailer }, size) {
    const head = join(file.subarray(0, at), freeBoxHeader(size - file.length));
    if (openBox !== undefined) head.writeUInt32BE(file.length - openBox, openBox);
    const warning = hasTrailer ? MOVES_TRAILER : undefined;
    return { format: PLAIN_RANDOM, head, tail: file.subarray(at), warning };
  },
};
