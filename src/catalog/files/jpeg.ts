// Writes a baseline JPEG (ITU-T T.81). Each cell of the label's picture is one block of a single
// colour, which needs only its DC coefficient.
import { Bits, type BytesOrText, bitLength, join, struct, u16be, zeros } from './binary';
import { canvasOf } from './canvas';
import type { FileWriter, Label, Pixels, Wrapping } from './file-writer';
import { frames } from './frames';
import { DETAIL_CODE_LENGTH, DETAIL_STEP, DETAIL_SYMBOLS, putDetail } from './jpeg-detail';
import { COLUMNS, PALETTE, pictureOf, ROWS, yCbCrOf } from './picture';

export const MARKERS = {
  SOF0: 0xc0,
  DHT: 0xc4,
  SOI: 0xd8,
  EOI: 0xd9,
  SOS: 0xda,
  DQT: 0xdb,
  APP0: 0xe0,
  COM: 0xfe,
};
export const BLOCK_PIXELS = 8;
const COMPONENT_IDS = [1, 2, 3];
const NO_SUBSAMPLING = 0x11;
const DC_TABLE = 0x00;
const AC_TABLE = 0x10;
/**
 * The possible bit lengths of a DC difference. The one at index i has the code of i ones and a
 * zero.
 */
const CATEGORIES = [0, 8, 7, 6, 5, 4, 3, 2, 1];
const END_OF_BLOCK = 0;
/**
 * A block that repeats the last colour takes two zero bits for each component: no difference, and
 * the end.
 */
const ZERO_BITS_OF_A_REPEAT = 2 * COMPONENT_IDS.length;
/** With this quantisation step, a block's DC coefficient equals its mean value. */
const MEAN_STEP = 8;
const MID_GREY = [128, 128, 128];

// The filler is comment segments. They come after the image data, because libmagic does not
// recognise a file that has fifty segments before it.
export const JPEG_FILLER = frames({
  frameLength: 32 << 10,
  header: join([0xff, MARKERS.COM, 0, 0]),
  lengthEnd: 4,
  uncounted: 2,
});

function segment(marker: number, ...data: BytesOrText[]): Buffer {
  const body = join(...data);
  return join([0xff, marker], u16be(body.length + 2), body);
}

/**
 * Builds a Huffman table. The `symbols` get codes of 1, 2, 3, ... bits, and the `detail` longer
 * ones.
 */
function huffmanTable(id: number, symbols: number[], detail: number[] = []): Buffer {
  const codesOfEachLength = zeros(16).fill(1, 0, symbols.length);
  codesOfEachLength[DETAIL_CODE_LENGTH - 1] += detail.length;
  return segment(MARKERS.DHT, [id], codesOfEachLength, symbols, detail);
}

/**
 * Writes one component of a block. `levels` are its 64 pixels, and are absent if it has one colour.
 */
function putBlock(bits: Bits, difference: number, levels?: number[]): void {
  const category = bitLength(Math.abs(difference));
  const codeLength = CATEGORIES.indexOf(category) + 1;
  bits.put(codeLength, (1 << codeLength) - 2);
  bits.put(category, difference < 0 ? difference + (1 << category) - 1 : difference);
  if (!levels || putDetail(bits, levels)) bits.put(1, END_OF_BLOCK);
}

/**
 * Inserts a zero after each FF byte of the image data, so that a reader does not take it for a
 * marker.
 */
function stuffed(scan: Buffer): Buffer {
  if (!scan.includes(0xff)) return scan;
  const out = Buffer.allocUnsafe(2 * scan.length);
  let length = 0;
  for (let i = 0; i < scan.length; i++) {
    out[length++] = scan[i];
    if (scan[i] === 0xff) out[length++] = 0;
  }
  return out.subarray(0, length);
}

/** Encodes the image data. `blocks` has the palette index of each block. */
function scanOf(blocks: Uint8Array): Buffer {
  const colours = PALETTE.map(yCbCrOf);
  const bits = new Bits();
  let previous = MID_GREY;
  for (let start = 0; start < blocks.length; ) {
    let end = start + 1;
    while (end < blocks.length && blocks[end] === blocks[start]) end++;
    const colour = colours[blocks[start]];
    for (let i = 0; i < colour.length; i++) putBlock(bits, colour[i] - previous[i]);
    bits.putZeros((end - start - 1) * ZERO_BITS_OF_A_REPEAT);
    previous = colour;
    start = end;
  }
  return stuffed(bits.end(1));
}

/** Encodes the image data for --pixels. Within a block, only the brightness varies. */
function detailedScanOf(cells: Uint8Array, pixels: Pixels): Buffer {
  const { columnAt, rowAt } = canvasOf(pixels, BLOCK_PIXELS);
  const colours = PALETTE.map(yCbCrOf);
  // For each block along one axis, lists the cells of its 8 pixels. Pixels past the edge repeat the
  // last.
  const blocksOf = (cellAt: Uint8Array): number[][] =>
    Array.from({ length: Math.ceil(cellAt.length / BLOCK_PIXELS) }, (_, block) =>
      zeros(BLOCK_PIXELS).map(
        (_, i) => cellAt[Math.min(block * BLOCK_PIXELS + i, cellAt.length - 1)],
      ),
    );
  const isOneCell = (side: number[]): boolean => side[0] === side[BLOCK_PIXELS - 1];
  const across = blocksOf(columnAt);
  const bits = new Bits();
  let previous = MID_GREY;
  for (const rows of blocksOf(rowAt)) {
    for (const columns of across) {
      let colour = colours[cells[rows[0] * COLUMNS + columns[0]]];
      let levels: number[] | undefined;
      if (!isOneCell(rows) || !isOneCell(columns)) {
        const own = rows.flatMap((row) =>
          columns.map((column) => colours[cells[row * COLUMNS + column]]),
        );
        if (own.some((each) => each !== colour)) {
          levels = own.map(([brightness]) => brightness);
          colour = colour.map((_, i) =>
            Math.round(own.reduce((sum, each) => sum + each[i], 0) / own.length),
          );
        }
      }
      if (colour === previous) bits.putZeros(ZERO_BITS_OF_A_REPEAT);
      else
        for (const i of colour.keys())
          putBlock(bits, colour[i] - previous[i], i === 0 ? levels : undefined);
      previous = colour;
    }
  }
  return stuffed(bits.end(1));
}

function headersFor({ width, height }: Pixels, hasDetail: boolean): Buffer {
  const jfif = struct({
    identifier: 'JFIF\0',
    version: [1, 1],
    units: [0],
    xDensity: u16be(1),
    yDensity: u16be(1),
    thumbnailSize: [0, 0],
  });
  const frame = struct({
    precision: [8],
    lines: u16be(height),
    samplesPerLine: u16be(width),
    componentCount: [COMPONENT_IDS.length],
    components: COMPONENT_IDS.flatMap((id) => [id, NO_SUBSAMPLING, 0]),
  });
  const scan = struct({
    componentCount: [COMPONENT_IDS.length],
    components: COMPONENT_IDS.flatMap((id) => [id, 0]),
    spectralSelection: [0, 63],
    successiveApproximation: [0],
  });
  return join(
    [0xff, MARKERS.SOI],
    segment(MARKERS.APP0, jfif),
    segment(MARKERS.DQT, [0, MEAN_STEP], zeros(63).fill(hasDetail ? DETAIL_STEP : MEAN_STEP)),
    segment(MARKERS.SOF0, frame),
    huffmanTable(DC_TABLE, CATEGORIES),
    huffmanTable(AC_TABLE, [END_OF_BLOCK], hasDetail ? DETAIL_SYMBOLS : []),
    segment(MARKERS.SOS, scan),
  );
}

function wrapped(headers: Buffer, scan: Buffer, label: Label): Wrapping {
  // A text comment comes first. ffmpeg's probe skips the marker that ends the image data, and would
  // search the filler for markers if that came next.
  const comment = segment(MARKERS.COM, label.lines.join('. '));
  return { head: join(headers, scan, comment), tail: join([0xff, MARKERS.EOI]) };
}

/** The headers are cached, because they are the same in every file without --pixels. */
let usualHeaders: Buffer | undefined;

export const jpeg: FileWriter = {
  least: 6000,
  filler: JPEG_FILLER,
  wrap(label) {
    usualHeaders ??= headersFor(
      { width: COLUMNS * BLOCK_PIXELS, height: ROWS * BLOCK_PIXELS },
      false,
    );
    return wrapped(usualHeaders, scanOf(pictureOf(label)), label);
  },
  wrapPixels: (label, pixels) =>
    wrapped(headersFor(pixels, true), detailedScanOf(pictureOf(label), pixels), label),
};
