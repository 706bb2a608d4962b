import { bigEndian, join, type Piece } from './binary';
import { crc32 } from './crc';
import { type ByteRun, Deflater } from './deflate';
import type { FileType } from './file-type';
import { CHECKSUM, frames } from './frames';
import { COLUMNS, PALETTE, pictureOf, ROWS, rgbOf } from './picture';

const CELL = 8;
const FOUR_BITS_FROM_A_PALETTE = [4, 3, 0, 0, 0];

function chunk(name: string, ...data: Piece[]): Buffer {
  const named = join(name, ...data);
  return join(bigEndian(4, named.length - 4), named, bigEndian(4, crc32(named)));
}

function pixelsOf(cells: Uint8Array): Buffer {
  const deflater = new Deflater();
  for (let start = 0; start < cells.length; start += COLUMNS) {
    const runs: ByteRun[] = [[0, 1]]; // no filter
    for (let at = start; at < start + COLUMNS; at++) {
      if (at === start || cells[at] !== cells[at - 1]) runs.push([cells[at] * 0x11, 0]);
      runs[runs.length - 1][1] += CELL / 2;
    }
    deflater.addLines(runs, CELL);
  }
  return deflater.end();
}

export const png: FileType = {
  least: 5000,
  // By the case of its letters, the chunk is ancillary, private and safe to copy.
  filler: frames({
    header: join('\0\0\0\0fiLl'),
    lengthEnd: 4,
    uncounted: 12,
    checksum: CHECKSUM.bigEndian,
    checkedFrom: 4,
  }),
  wrap: (label) => ({
    head: join(
      '\x89PNG\r\n\x1a\n',
      chunk('IHDR', bigEndian(4, COLUMNS * CELL, ROWS * CELL), FOUR_BITS_FROM_A_PALETTE),
      chunk('PLTE', PALETTE.flatMap(rgbOf)),
      chunk('IDAT', pixelsOf(pictureOf(label))),
    ),
    tail: chunk('IEND'),
  }),
};
