// H.264, Constrained Baseline, in which each cell is a macroblock of one colour: a copy of its
// neighbour, plus one coefficient for the difference.
import { Bits, bitLength } from './binary';
import { COLUMNS, PALETTE, ROWS, yCbCrOf } from './picture';

export const MACROBLOCK = 16;
export const PROFILE_AND_LEVEL = [66, 0xc0, 32];
/** Here a coefficient of 1 adds 1 to the luma, or 2 to a chroma. */
const QUANTISER = 28;
const FRAME_NUMBER_BITS = 8;
/** Where a macroblock's colour is predicted from, as the modes for luma and chroma. */
const FROM = { above: [0, 2], left: [1, 1], grey: [2, 0] };

class Unit extends Bits {
  unsigned(...values: number[]): this {
    for (const value of values)
      this.put(bitLength(value + 1) - 1, 0).put(bitLength(value + 1), value + 1);
    return this;
  }

  /** A block's first coefficient, which is not 0, 1 or -1, and no others. */
  onlyLevel(level: number): this {
    const code = level > 0 ? 2 * level - 4 : -2 * level - 3;
    if (code < 14) this.put(code + 1, 1);
    else if (code < 30) this.put(15, 1).put(4, code - 14);
    else this.put(16, 1).put(12, code - 30);
    return this.put(1, 1);
  }

  /** With the escapes that keep its bytes from spelling a start code. */
  sealed(header: number): number[] {
    const bytes = [header];
    for (const byte of this.put(1, 1).end(0)) {
      if (byte <= 3 && bytes[bytes.length - 1] === 0 && bytes[bytes.length - 2] === 0)
        bytes.push(3);
      bytes.push(byte);
    }
    return bytes;
  }

  /** The end of a slice header: the quantiser as it is, and no deblocking. */
  sharp(): this {
    return this.unsigned(0, 1);
  }
}

export function sequenceParameters(): number[] {
  const unit = new Unit();
  for (const byte of PROFILE_AND_LEVEL) unit.put(8, byte);
  // Frames come in order, and each refers to one other.
  unit.unsigned(0, FRAME_NUMBER_BITS - 4, 2, 1).put(1, 0);
  return unit
    .unsigned(COLUMNS - 1, ROWS - 1)
    .put(4, 0b1100)
    .sealed(0x67);
}

export function pictureParameters(): number[] {
  const unit = new Unit().unsigned(0, 0).put(2, 0).unsigned(0, 0, 0).put(3, 0);
  return unit
    .unsigned(2 * (QUANTISER - 26) - 1, 0, 0)
    .put(3, 0b100)
    .sealed(0x68);
}

/** In video's narrower range, and in multiples of 4, so that no level is 1 or -1. */
function videoColour(colour: number): number[] {
  const [y, ...chroma] = yCbCrOf(colour);
  const narrow = [16 + (y * 219) / 255, ...chroma.map((each) => 128 + ((each - 128) * 224) / 255)];
  return narrow.map((value) => 4 * Math.round(value / 4));
}

function putMacroblock(unit: Unit, colour: number[], predicted: number[], modes: number[]): void {
  const [y, cb, cr] = [
    colour[0] - predicted[0],
    colour[1] - predicted[1],
    colour[2] - predicted[2],
  ];
  const hasChroma = cb !== 0 || cr !== 0;
  unit.unsigned(1 + modes[0] + (hasChroma ? 4 : 0), modes[1], 0);
  if (y === 0) unit.put(1, 1);
  else unit.put(6, 0b000101).onlyLevel(y);
  if (!hasChroma) return;
  for (const difference of [cb, cr]) {
    if (difference === 0) unit.put(2, 0b01);
    else unit.put(6, 0b000111).onlyLevel(difference / 2);
  }
}

export function keyFrame(cells: Uint8Array): number[] {
  const colours = PALETTE.map(videoColour);
  const unit = new Unit().unsigned(0, 7, 0).put(FRAME_NUMBER_BITS, 0).unsigned(0).put(2, 0).sharp();
  putMacroblock(unit, colours[cells[0]], [128, 128, 128], FROM.grey);
  for (let at = 1; at < cells.length; at++) {
    const isFromAbove = at >= COLUMNS && (at % COLUMNS === 0 || cells[at] === cells[at - COLUMNS]);
    const predicted = colours[cells[at - (isFromAbove ? COLUMNS : 1)]];
    putMacroblock(unit, colours[cells[at]], predicted, isFromAbove ? FROM.above : FROM.left);
  }
  return unit.sealed(0x65);
}

/** A frame that skips every macroblock. */
export function stillFrame(number: number): number[] {
  const unit = new Unit().unsigned(0, 5, 0).put(FRAME_NUMBER_BITS, number).put(3, 0).sharp();
  return unit.unsigned(COLUMNS * ROWS).sealed(0x41);
}
