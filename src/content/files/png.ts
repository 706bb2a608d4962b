// A PNG with a palette, and then chunks of filler.
import { join, type Piece, struct, u32be } from './binary';
import { crc32 } from './crc';
import { type ByteRun, Deflater } from './deflate';
import type { FileType } from './file-type';
import { CHECKSUM, frames } from './frames';
import { COLUMNS, PALETTE, pictureOf, ROWS, rgbOf } from './picture';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const CELL_PIXELS = 8;
const INDEXED_COLOUR = 3;
const NO_FILTER = 0;
/** A chunk's length, type and CRC. */
export const CHUNK_OVERHEAD = 12;

// By the case of its letters, the chunk is ancillary, private and safe to copy.
export const PNG_FILLER = frames({
  header: join('\0\0\0\0fiLl'),
  lengthEnd: 4,
  uncounted: CHUNK_OVERHEAD,
  checksum: CHECKSUM.bigEndian,
  checkedFrom: 4,
});

export function chunk(type: string, ...data: Piece[]): Buffer {
  const checked = join(type, ...data);
  return join(u32be(checked.length - type.length), checked, u32be(crc32(checked)));
}

export function headerChunk(
  width: number,
  height: number,
  bitDepth: number,
  colourType: number,
): Buffer {
  const header = struct({
    width: u32be(width),
    height: u32be(height),
    bitDepth: [bitDepth],
    colourType: [colourType],
    compressionMethod: [0],
    filterMethod: [0],
    interlaceMethod: [0],
  });
  return chunk('IHDR', header);
}

/** At four bits a pixel, so that a byte holds two. */
function imageDataOf(cells: Uint8Array): Buffer {
  const deflater = new Deflater();
  for (let start = 0; start < cells.length; start += COLUMNS) {
    let run: ByteRun = { value: NO_FILTER, length: 1 };
    const runs = [run];
    for (let at = start; at < start + COLUMNS; at++) {
      if (at === start || cells[at] !== cells[at - 1]) {
        run = { value: (cells[at] << 4) | cells[at], length: 0 };
        runs.push(run);
      }
      run.length += CELL_PIXELS / 2;
    }
    deflater.addLines(runs, CELL_PIXELS);
  }
  return deflater.end();
}

export const png: FileType = {
  least: 5000,
  filler: PNG_FILLER,
  wrap: (label) => ({
    head: join(
      PNG_SIGNATURE,
      headerChunk(COLUMNS * CELL_PIXELS, ROWS * CELL_PIXELS, 4, INDEXED_COLOUR),
      chunk('PLTE', PALETTE.flatMap(rgbOf)),
      chunk('IDAT', imageDataOf(pictureOf(label))),
    ),
    tail: chunk('IEND'),
  }),
};
