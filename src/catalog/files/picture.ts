// Draws the label as a grid of 80 by 60 cells. A cell has one colour, which takes only a few bits
// in PNG, JPEG and H.264, so none of those needs a full encoder.
import { grouped } from '../../printable';
import type { Label } from './file-writer';

export const COLUMNS = 80;
export const ROWS = 60;
const BAR_ROWS = 8;
const GLYPH_COLUMNS = 5;
const GLYPH_ROWS = 7;
const LINE_ROWS = 10;
const BARS = 8;
const BAR_COLUMNS = COLUMNS / BARS;
// These are indexes into the palette.
const PAPER = 0;
const INK = 1;
const FIRST_BAR = 2;

export const PALETTE = [
  0xffffff, 0x202020, 0xe0443c, 0xf08c28, 0xf0cc30, 0x48b058, 0x28b0b8, 0x3074d8, 0x8050c8,
  0xe060a8,
];

// Each glyph is a string of its rows, from the top. A row is a base-32 digit, with one bit for each
// cell.
const FONT: Record<string, string> = {
  0: 'ehjlphe',
  1: '4c4444e',
  2: 'eh1248v',
  3: 'eh161he',
  4: '26aiv22',
  5: 'vgu11he',
  6: '68guhhe',
  7: 'v124888',
  8: 'ehhehhe',
  9: 'ehhf12c',
  A: '4ahhvhh',
  B: 'uhhuhhu',
  C: 'ehggghe',
  D: 'sihhhis',
  E: 'vgguggv',
  F: 'vgguggg',
  S: 'fgge11u',
  T: 'v444444',
  Y: 'hha4444',
  ',': '0000088g',
};

function advanceOf(character: string): number {
  return character === ',' ? 3 : 6;
}

function drawGlyph(cells: Uint8Array, glyph: string, corner: number): void {
  // The glyph of a comma has one more row, which lies below the line.
  for (let y = 0; y < glyph.length; y++) {
    const bits = Number.parseInt(glyph[y], 32);
    for (let x = 0; x < GLYPH_COLUMNS; x++) {
      if ((bits >> (GLYPH_COLUMNS - 1 - x)) & 1) cells[corner + y * COLUMNS + x] = INK;
    }
  }
}

function write(cells: Uint8Array, text: string, top: number): void {
  let width = -1; // The last character has no gap after it.
  for (const character of text) width += advanceOf(character);
  let left = (COLUMNS - width) >> 1;
  for (const character of text) {
    drawGlyph(cells, FONT[character], top * COLUMNS + left);
    left += advanceOf(character);
  }
}

/** Returns the palette index of each cell, row by row. */
export function pictureOf({ size, code }: Label): Uint8Array {
  const cells = new Uint8Array(COLUMNS * ROWS).fill(PAPER);
  const lastRow = cells.length - COLUMNS;
  for (let bar = 0; bar < BARS; bar++) {
    // Even and odd bars use different colours, so that no picture has bars of only one colour.
    const colour = FIRST_BAR + 2 * (Number.parseInt(code[bar], 16) % 4) + (bar % 2);
    for (let x = bar * BAR_COLUMNS; x < (bar + 1) * BAR_COLUMNS; x++) {
      cells[x] = colour;
      cells[cells.length - 1 - x] = colour;
    }
  }
  for (let y = 1; y < BAR_ROWS; y++) {
    cells.copyWithin(y * COLUMNS, 0, COLUMNS);
    cells.copyWithin(lastRow - y * COLUMNS, lastRow);
  }
  const number = grouped(size);
  const numberLines = size < 1e11 ? [number] : [number.slice(0, -11), number.slice(-11)];
  const lines = [...numberLines, 'BYTES', code];
  const top = (ROWS - (lines.length - 1) * LINE_ROWS - GLYPH_ROWS) >> 1;
  for (const [i, line] of lines.entries()) write(cells, line, top + i * LINE_ROWS);
  return cells;
}

export function rgbOf(colour: number): number[] {
  return [colour >> 16, (colour >> 8) & 0xff, colour & 0xff];
}

/** Converts a colour to Y, Cb and Cr as JFIF defines them, each from 0 to 255. */
export function yCbCrOf(colour: number): number[] {
  const [r, g, b] = rgbOf(colour);
  return [
    (77 * r + 150 * g + 29 * b) >> 8,
    128 + ((128 * b - 43 * r - 85 * g) >> 8),
    128 + ((128 * r - 107 * g - 21 * b) >> 8),
  ];
}
