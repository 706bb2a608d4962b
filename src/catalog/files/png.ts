// Writes a PNG of the label's picture, followed by chunks of filler. It uses a palette, except with
// --pixels.
import { type BytesOrText, join, struct, u32be } from './binary';
import { canvasOf } from './canvas';
import { crc32 } from './crc';
import { type ByteRun, Deflater, type PixelRun } from './deflate';
import type { FileWriter, Pixels } from './file-writer';
import { CHECKSUM, frames } from './frames';
import { COLUMNS, PALETTE, pictureOf, ROWS, rgbOf } from './picture';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const CELL_PIXELS = 8;
const INDEXED_COLOUR = 3;
const TRUE_COLOUR = 2;
const NO_FILTER = 0;
const AS_THE_LINE_ABOVE = 2;
/** The bytes of a chunk apart from its data: the length, the type and the CRC. */
export const CHUNK_OVERHEAD = 12;

// The letter case of the type `fiLl` marks the chunk as optional, private and safe to copy.
export const PNG_FILLER = frames({
  header: join('\0\0\0\0fiLl'),
  lengthEnd: 4,
  uncounted: CHUNK_OVERHEAD,
  checksum: CHECKSUM.bigEndian,
  checkedFrom: 4,
});

export function chunk(type: string, ...data: BytesOrText[]): Buffer {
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

/** Encodes the image with four bits for each pixel, so that one byte holds two pixels. */
function imageDataOf(cells: Uint8Array): Buffer {
  const deflater = new Deflater();
  for (let start = 0; start < cells.length; start += COLUMNS) {
    const runs: ByteRun[] = [{ value: NO_FILTER, length: 1 }];
    const end = start + COLUMNS;
    for (let first = start, at = start; first < end; first = at) {
      const colour = cells[first];
      while (at < end && cells[at] === colour) at++;
      runs.push({ value: (colour << 4) | colour, length: (at - first) * (CELL_PIXELS / 2) });
    }
    deflater.addLines(runs, CELL_PIXELS);
  }
  return deflater.end();
}

function rgbDataOf(cells: Uint8Array, pixels: Pixels): Buffer {
  const { columnAt, rowAt } = canvasOf(pixels);
  const deflater = new Deflater();
  for (const [y, row] of rowAt.entries()) {
    if (row === rowAt[y - 1]) {
      deflater.addPixels(AS_THE_LINE_ABOVE, [{ rgb: [0, 0, 0], length: pixels.width }]);
      continue;
    }
    const runs: PixelRun[] = [];
    const colourAt = (x: number): number => cells[row * COLUMNS + columnAt[x]];
    for (let start = 0, end = 1; start < pixels.width; end++) {
      if (end < pixels.width && colourAt(end) === colourAt(start)) continue;
      runs.push({ rgb: rgbOf(PALETTE[colourAt(start)]), length: end - start });
      start = end;
    }
    deflater.addPixels(NO_FILTER, runs);
  }
  return deflater.end();
}

let commonStart: Buffer | undefined;

export const png: FileWriter = {
  least: 5000,
  filler: PNG_FILLER,
  wrap(label) {
    commonStart ??= join(
      PNG_SIGNATURE,
      headerChunk(COLUMNS * CELL_PIXELS, ROWS * CELL_PIXELS, 4, INDEXED_COLOUR),
      chunk('PLTE', PALETTE.flatMap(rgbOf)),
    );
    return {
      head: join(commonStart, chunk('IDAT', imageDataOf(pictureOf(label)))),
      tail: chunk('IEND'),
    };
  },
  wrapPixels: (label, pixels) => ({
    head: join(
      PNG_SIGNATURE,
      headerChunk(pixels.width, pixels.height, 8, TRUE_COLOUR),
      chunk('IDAT', rgbDataOf(pictureOf(label), pixels)),
    ),
    tail: chunk('IEND'),
  }),
};
