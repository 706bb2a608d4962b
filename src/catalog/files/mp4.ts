// Writes an MP4 with a short silent clip of the label's picture. The filler is a `free` box at the
// end. The boxes are defined in ISO/IEC 14496-12.
import { PLAIN_RANDOM } from '../random';
import { type BytesOrText, join, struct, u16be, u32be, u64be, zeros } from './binary';
import type { FileWriter } from './file-writer';
import * as h264 from './h264';
import { COLUMNS, pictureOf, ROWS } from './picture';

export const BOX_HEADER = 8;
/** A box with this in its size field has its real size in 64 bits after its type. */
export const SEE_LARGE_SIZE = 1;
const FRAMES = 30;
const TICKS_A_SECOND = 1000;
const TICKS_A_FRAME = 100;
const DURATION = FRAMES * TICKS_A_FRAME;
const WIDTH = COLUMNS * h264.MACROBLOCK;
const HEIGHT = ROWS * h264.MACROBLOCK;
/** The number 1.0 in fixed point, with 16 and with 30 bits after the point. */
const ONE = 0x10000;
const ONE_IN_30_BITS = 0x40000000;
const UNDETERMINED_LANGUAGE = 0x55c4;
const TRACK_ENABLED_AND_IN_MOVIE = 3;

function box(type: string, ...content: BytesOrText[]): Buffer {
  const body = join(...content);
  return join(u32be(BOX_HEADER + body.length), type, body);
}

/** Builds a "full box", which starts with a version, here 0, and with flags. */
function fullBox(type: string, fields: Record<string, BytesOrText>, flags = 0): Buffer {
  return box(type, u32be(flags), struct(fields));
}

function sampleDescription(): Buffer {
  const sequence = h264.sequenceParameters();
  const picture = h264.pictureParameters();
  const configuration = struct({
    configurationVersion: [1],
    profileAndLevel: h264.PROFILE_AND_LEVEL,
    lengthsOfFourBytes: [0xff],
    oneSequenceParameterSet: join([0xe1], u16be(sequence.length), sequence),
    onePictureParameterSet: join([1], u16be(picture.length), picture),
  });
  const entry = struct({
    reserved: zeros(6),
    dataReferenceIndex: u16be(1),
    preDefined: zeros(16),
    width: u16be(WIDTH),
    height: u16be(HEIGHT),
    horizontalResolution: u32be(72 * ONE),
    verticalResolution: u32be(72 * ONE),
    reservedToo: zeros(4),
    frameCount: u16be(1),
    compressorName: zeros(32),
    depth: u16be(24),
    preDefinedToo: u16be(0xffff),
  });
  return box('avc1', entry, box('avcC', configuration));
}

function sampleTable(lengths: number[], samplesAt: number): Buffer {
  const entryCount = u32be(1);
  return box(
    'stbl',
    fullBox('stsd', { entryCount, entry: sampleDescription() }),
    fullBox('stts', { entryCount, sampleCount: u32be(FRAMES), sampleDelta: u32be(TICKS_A_FRAME) }),
    fullBox('stss', { entryCount, sampleNumber: u32be(1) }),
    fullBox('stsc', {
      entryCount,
      firstChunk: u32be(1),
      samplesPerChunk: u32be(FRAMES),
      description: u32be(1),
    }),
    fullBox('stsz', {
      commonSize: u32be(0),
      sampleCount: u32be(FRAMES),
      sizes: lengths.flatMap(u32be),
    }),
    fullBox('stco', { entryCount, chunkOffset: u32be(samplesAt) }),
  );
}

function movie(lengths: number[], samplesAt: number): Buffer {
  const matrix = [ONE, 0, 0, 0, ONE, 0, 0, 0, ONE_IN_30_BITS].flatMap(u32be);
  const duration = u32be(DURATION);
  const dates = zeros(8);
  const times = { dates, timescale: u32be(TICKS_A_SECOND), duration };
  const isInThisFile = fullBox('url ', {}, 1);
  const media = box(
    'mdia',
    fullBox('mdhd', { ...times, language: u16be(UNDETERMINED_LANGUAGE), preDefined: zeros(2) }),
    fullBox('hdlr', {
      preDefined: zeros(4),
      handlerType: 'vide',
      reserved: zeros(12),
      name: 'Video\0',
    }),
    box(
      'minf',
      fullBox('vmhd', { graphicsModeAndColour: zeros(8) }, 1),
      box('dinf', fullBox('dref', { entryCount: u32be(1), entry: isInThisFile })),
      sampleTable(lengths, samplesAt),
    ),
  );
  const trackHeader = {
    dates,
    trackId: u32be(1),
    reserved: zeros(4),
    duration,
    layerGroupAndVolume: zeros(16),
    matrix,
    width: u32be(WIDTH * ONE),
    height: u32be(HEIGHT * ONE),
  };
  const movieHeader = {
    ...times,
    rate: u32be(ONE),
    volume: [1, 0],
    reserved: zeros(10),
    matrix,
    preDefined: zeros(24),
    nextTrackId: u32be(2),
  };
  return box(
    'moov',
    fullBox('mvhd', movieHeader),
    box('trak', fullBox('tkhd', trackHeader, TRACK_ENABLED_AND_IN_MOVIE), media),
  );
}

function sampleOf(frame: Buffer): Buffer {
  return join(u32be(frame.length), frame);
}

/** Builds the header of a `free` box, which readers skip. `length` includes the header. */
export function freeBoxHeader(length: number): Buffer {
  if (length < 2 ** 32) return join(u32be(length), 'free');
  return join(u32be(SEE_LARGE_SIZE), 'free', u64be(length));
}

/**
 * The bytes before and after the key frame, cached by its length, which is all that they depend on.
 */
const surroundings = new Map<number, { before: Buffer; after: Buffer }>();

function surroundingsOf(keyLength: number): { before: Buffer; after: Buffer } {
  const stills = Array.from({ length: FRAMES - 1 }, (_, i) => sampleOf(h264.stillFrame(i + 1)));
  const lengths = [keyLength, ...stills.map(({ length }) => length)];
  const brands = box(
    'ftyp',
    struct({ major: 'isom', version: u32be(0x200), compatible: 'isomiso2avc1mp41' }),
  );
  const samplesAt = brands.length + movie(lengths, 0).length + BOX_HEADER;
  const after = join(...stills);
  const mediaHeader = join(u32be(BOX_HEADER + keyLength + after.length), 'mdat');
  return { before: join(brands, movie(lengths, samplesAt), mediaHeader), after };
}

export const mp4: FileWriter = {
  least: 8000,
  filler: PLAIN_RANDOM,
  wrap(label) {
    const key = sampleOf(h264.keyFrame(pictureOf(label)));
    const around = surroundings.get(key.length) ?? surroundingsOf(key.length);
    surroundings.set(key.length, around);
    const { before, after } = around;
    const clipLength = before.length + key.length + after.length;
    return { head: join(before, key, after, freeBoxHeader(label.size - clipLength)) };
  },
};
