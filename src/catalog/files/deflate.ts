// A small compressor for PNG images. It writes a zlib stream (RFC 1950) of runs and repeated lines,
// with deflate's fixed codes (RFC 1951, 3.2.6). Node's zlib cannot be used, because its output
// changes from version to version.
import { Bits, bitLength, join, u16be } from './binary';

const ZLIB_HEADER = [0x78, 0x01];
const LAST_BLOCK_WITH_FIXED_CODES = 0b110;
const END_OF_BLOCK = 256;
const FIRST_LENGTH_SYMBOL = 257;
const LONGEST_COPY_SYMBOL = 285;
const LONGEST_COPY = 258;
const SHORTEST_COPY = 3;
const ADLER_MODULUS = 65521;

export interface ByteRun {
  value: number;
  length: number;
}

export interface PixelRun {
  rgb: number[];
  length: number;
}

let reversedBytes: Uint8Array | undefined;

function reverseEachByte(): Uint8Array {
  const table = new Uint8Array(256);
  for (let byte = 1; byte < table.length; byte++) {
    table[byte] = (table[byte >> 1] >> 1) | ((byte & 1) << 7);
  }
  return table;
}

export class Deflater {
  // Deflate fills each byte from its lowest bit up, unlike Bits. So `end` reverses the bits of each
  // byte.
  private readonly bits = new Bits();
  private readonly reversedBytes: Uint8Array;
  /** The two sums of the Adler-32 checksum. */
  private sum = 1;
  private sumOfSums = 0;

  constructor() {
    reversedBytes ??= reverseEachByte();
    this.reversedBytes = reversedBytes;
    this.bits.put(3, LAST_BLOCK_WITH_FIXED_CODES);
  }

  /** Adds a line `times` times. A run's length must be 1 or more than 3, the shortest copy. */
  addLines(runs: ByteRun[], times: number): void {
    let lineLength = 0;
    for (const { value, length } of runs) {
      this.symbol(value);
      this.copy(length - 1, 1);
      lineLength += length;
    }
    this.copy((times - 1) * lineLength, lineLength);
    this.addToChecksum(runs, times);
  }

  /** Adds a line that has the byte `first`, followed by pixels of three bytes each. */
  addPixels(first: number, runs: PixelRun[]): void {
    this.addLines([{ value: first, length: 1 }], 1);
    for (const { rgb, length } of runs) {
      for (const value of rgb) this.symbol(value);
      this.copy(rgb.length * (length - 1), rgb.length);
      const [red, green, blue] = rgb;
      const total = red + green + blue;
      const withinPixels = length * (3 * red + 2 * green + blue);
      const acrossPixels = 3 * (length * this.sum + (total * length * (length - 1)) / 2);
      this.sumOfSums = (this.sumOfSums + withinPixels + acrossPixels) % ADLER_MODULUS;
      this.sum = (this.sum + length * total) % ADLER_MODULUS;
    }
  }

  end(): Buffer {
    this.symbol(END_OF_BLOCK);
    const table = this.reversedBytes;
    const data = this.bits.end(0);
    for (let i = 0; i < data.length; i++) data[i] = table[data[i]];
    return join(ZLIB_HEADER, data, u16be(this.sumOfSums), u16be(this.sum));
  }

  private addToChecksum(runs: ByteRun[], times: number): void {
    const line = { length: 0, sum: 0, sumOfSums: 0 };
    for (const { value, length } of runs) {
      line.sumOfSums += length * line.sum + (value * length * (length + 1)) / 2;
      line.sum += length * value;
      line.length += length;
    }
    for (let i = 0; i < times; i++) {
      this.sumOfSums += line.length * this.sum + line.sumOfSums;
      this.sum += line.sum;
    }
    this.sum %= ADLER_MODULUS;
    this.sumOfSums %= ADLER_MODULUS;
  }

  /** Writes a symbol with the fixed Huffman code from the table in RFC 1951. */
  private symbol(value: number): void {
    if (value < 144) this.bits.put(8, 0x30 + value);
    else if (value < 256) this.bits.put(9, 0x190 + value - 144);
    else if (value < 280) this.bits.put(7, value - 256);
    else this.bits.put(8, 0xc0 + value - 280);
  }

  /** Writes an instruction to copy `total` bytes from `distance` bytes earlier. */
  private copy(total: number, distance: number): void {
    for (let left = total; left > 0; ) {
      // A long copy is split so that its last piece is not shorter than deflate allows.
      const length = left <= LONGEST_COPY ? left : Math.min(LONGEST_COPY, left - SHORTEST_COPY);
      this.putLength(length);
      this.putDistance(distance);
      left -= length;
    }
  }

  /** Writes a copy's length: one of four codes for each power of two, and then its extra bits. */
  private putLength(length: number): void {
    if (length === LONGEST_COPY) {
      this.symbol(LONGEST_COPY_SYMBOL);
      return;
    }
    const value = length - SHORTEST_COPY;
    const extraBits = Math.max(0, bitLength(value) - 3);
    this.symbol(FIRST_LENGTH_SYMBOL + 4 * extraBits + (value >> extraBits));
    this.putLowBits(extraBits, value);
  }

  /** Writes up to 16 bits, the lowest first. */
  private putLowBits(count: number, value: number): void {
    if (count === 0) return;
    const table = this.reversedBytes;
    const reversed = (table[value & 0xff] << 8) | table[(value >> 8) & 0xff];
    this.bits.put(count, reversed >> (16 - count));
  }

  /** Writes a copy's distance: one of two codes for each power of two, and then its extra bits. */
  private putDistance(distance: number): void {
    const value = distance - 1;
    const extraBits = Math.max(0, bitLength(value) - 2);
    this.bits.put(5, 2 * extraBits + (value >> extraBits));
    this.putLowBits(extraBits, value);
  }
}
