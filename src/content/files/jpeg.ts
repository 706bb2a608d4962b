// A baseline JPEG in which each cell is a block with nothing but its mean.
import { Bits, bigEndian, bitLength, join, type Piece, zeros } from './binary';
import type { FileType } from './file-type';
import { frames } from './frames';
import { COLUMNS, PALETTE, pictureOf, ROWS, yCbCrOf } from './picture';

const BLOCK = 8;
const COMPONENTS = [1, 2, 3];
/** The bit lengths of a difference. The code of each is as many ones as its place here, and a zero. */
const CATEGORIES = [0, 8, 7, 6, 5, 4, 3, 2, 1];
const END_OF_BLOCK = 0;

function segment(marker: number, ...data: Piece[]): Buffer {
  const body = join(...data);
  return join([0xff, marker], bigEndian(2, body.length + 2), body);
}

/** One code of each length. */
function huffmanTable(id: number, symbols: number[]): Buffer {
  return segment(0xc4, [id], zeros(16).fill(1, 0, symbols.length), symbols);
}

function scanOf(cells: Uint8Array): number[] {
  const colours = PALETTE.map(yCbCrOf);
  const bits = new Bits();
  let before = [128, 128, 128];
  for (const cell of cells) {
    for (let i = 0; i < COMPONENTS.length; i++) {
      const difference = colours[cell][i] - before[i];
      const category = bitLength(Math.abs(difference));
      const codeLength = CATEGORIES.indexOf(category) + 1;
      bits.put(codeLength, (1 << codeLength) - 2);
      bits.put(category, difference < 0 ? difference + (1 << category) - 1 : difference);
      bits.put(1, END_OF_BLOCK);
    }
    before = colours[cell];
  }
  const stuffed: number[] = [];
  for (const byte of bits.end(1)) {
    stuffed.push(byte);
    if (byte === 0xff) stuffed.push(0);
  }
  return stuffed;
}

export const jpeg: FileType = {
  least: 6000,
  // Comments. They follow the scan: libmagic gives up on a file with fifty segments before it.
  filler: frames({
    frameLength: 32 << 10,
    header: join('\xff\xfe\0\0'),
    lengthEnd: 4,
    uncounted: 2,
  }),
  wrap: (label) => ({
    head: join(
      '\xff\xd8',
      segment(0xe0, 'JFIF\0', [1, 1, 0], bigEndian(2, 1, 1, 0)),
      // With steps of 8, a block's coefficient is its mean.
      segment(0xdb, [0], zeros(64).fill(8)),
      segment(
        0xc0,
        [8, ...bigEndian(2, ROWS * BLOCK, COLUMNS * BLOCK), COMPONENTS.length],
        COMPONENTS.flatMap((id) => [id, 0x11, 0]),
      ),
      huffmanTable(0x00, CATEGORIES),
      huffmanTable(0x10, [END_OF_BLOCK]),
      segment(0xda, [COMPONENTS.length, ...COMPONENTS.flatMap((id) => [id, 0]), 0, 63, 0]),
      scanOf(pictureOf(label)),
      // ffmpeg's probe misses the marker that ends a scan, and would then search the filler.
      segment(0xfe, label.lines.join('. ')),
    ),
    tail: join('\xff\xd9'),
  }),
};
