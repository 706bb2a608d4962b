// A silent clip of the picture, and then a box of free space.
import { PLAIN_RANDOM } from '../random';
import { bigEndian, join, type Piece, zeros } from './binary';
import type { FileType } from './file-type';
import * as h264 from './h264';
import { COLUMNS, pictureOf, ROWS } from './picture';

const FRAMES = 30;
const TICKS_A_SECOND = 1000;
const TICKS_A_FRAME = 100;
const DURATION = FRAMES * TICKS_A_FRAME;
const [WIDTH, HEIGHT] = [COLUMNS * h264.MACROBLOCK, ROWS * h264.MACROBLOCK];
/** 1.0, with 16 bits after the point. */
const ONE = 0x10000;
const UNDETERMINED_LANGUAGE = 0x55c4;

const words = (...values: number[]): number[] => bigEndian(4, ...values);

function box(name: string, ...content: Piece[]): Buffer {
  const body = join(name, ...content);
  return join(words(body.length + 4), body);
}

function sampleDescription(): Buffer {
  const [sequence, picture] = [h264.sequenceParameters(), h264.pictureParameters()];
  return box(
    'avc1',
    [...words(0, 1, 0, 0, 0, 0), ...bigEndian(2, WIDTH, HEIGHT), ...words(72 * ONE, 72 * ONE, 0)],
    join([0, 1], zeros(32), [0, 24, 0xff, 0xff]),
    box(
      'avcC',
      [1, ...h264.PROFILE_AND_LEVEL, 0xff, 0xe1, 0, sequence.length, ...sequence],
      [1, 0, picture.length, ...picture],
    ),
  );
}

function movie(lengths: number[], samplesAt: number): Buffer {
  const identity = words(ONE, 0, 0, 0, ONE, 0, 0, 0, 0x40000000);
  const times = words(0, 0, 0, TICKS_A_SECOND, DURATION);
  const samples = box(
    'stbl',
    box('stsd', words(0, 1), sampleDescription()),
    box('stts', words(0, 1, FRAMES, TICKS_A_FRAME)),
    box('stss', words(0, 1, 1)),
    box('stsc', words(0, 1, 1, FRAMES, 1)),
    box('stsz', words(0, 0, FRAMES, ...lengths)),
    box('stco', words(0, 1, samplesAt)),
  );
  const inThisFile = box('dinf', box('dref', words(0, 1), box('url ', words(1))));
  const media = box(
    'mdia',
    box('mdhd', times, bigEndian(2, UNDETERMINED_LANGUAGE, 0)),
    box('hdlr', words(0, 0), 'vide', zeros(12), 'Video\0'),
    box('minf', box('vmhd', words(1, 0, 0)), inThisFile, samples),
  );
  const track = [words(3, 0, 0, 1, 0, DURATION), zeros(16), identity];
  return box(
    'moov',
    box('mvhd', times, words(ONE, 0x01000000, 0, 0), identity, zeros(24), words(2)),
    box('trak', box('tkhd', ...track, words(WIDTH * ONE, HEIGHT * ONE)), media),
  );
}

export const mp4: FileType = {
  least: 8000,
  filler: PLAIN_RANDOM,
  wrap(label) {
    const samples = Array.from({ length: FRAMES }, (_, number) => {
      const frame = number === 0 ? h264.keyFrame(pictureOf(label)) : h264.stillFrame(number);
      return join(words(frame.length), frame);
    });
    const lengths = samples.map(({ length }) => length);
    const brands = box('ftyp', 'isom', words(0x200), 'isomiso2avc1mp41');
    const samplesAt = brands.length + movie(lengths, 0).length + 8;
    const clip = join(brands, movie(lengths, samplesAt), box('mdat', ...samples));
    const rest = label.size - clip.length;
    const free = rest < 2 ** 32 ? [words(rest), 'free'] : [words(1), 'free', bigEndian(8, rest)];
    return { head: join(clip, ...free) };
  },
};
