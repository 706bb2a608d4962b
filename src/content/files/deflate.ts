// A zlib stream of runs and repeated lines, with deflate's fixed codes. zlib's own output changes
// from version to version.
import { Bits, bigEndian, bitLength, join } from './binary';

const LONGEST_COPY = 258;
const SHORTEST_COPY = 3;
const ADLER_MODULUS = 65521;

export type ByteRun = [value: number, length: number];

function reversed(count: number, value: number): number {
  let result = 0;
  for (let bit = 0; bit < count; bit++) result = (result << 1) | ((value >> bit) & 1);
  return result;
}

export class Deflater {
  // The last block, with fixed codes. Deflate fills a byte from the bottom, so `end` mirrors each.
  private readonly bits = new Bits().put(3, 0b110);
  private sum = 1;
  private sumOfSums = 0;

  /** Each run is of one byte, or of more than three. */
  addLines(runs: ByteRun[], times: number): void {
    let lineLength = 0;
    for (const [value, length] of runs) {
      this.symbol(value);
      this.copy(length - 1, 1);
      lineLength += length;
    }
    this.copy((times - 1) * lineLength, lineLength);
    for (let line = 0; line < times; line++) {
      for (const [value, length] of runs) {
        this.sumOfSums += length * this.sum + (value * length * (length + 1)) / 2;
        this.sum += length * value;
      }
      this.sum %= ADLER_MODULUS;
      this.sumOfSums %= ADLER_MODULUS;
    }
  }

  end(): Buffer {
    this.symbol(256);
    const data = this.bits.end(0).map((byte) => reversed(8, byte));
    return join([0x78, 0x01], data, bigEndian(2, this.sumOfSums, this.sum));
  }

  private symbol(value: number): void {
    if (value < 144) this.bits.put(8, 0x30 + value);
    else if (value < 256) this.bits.put(9, 0x190 + value - 144);
    else if (value < 280) this.bits.put(7, value - 256);
    else this.bits.put(8, 0xc0 + value - 280);
  }

  private copy(total: number, distance: number): void {
    for (let left = total; left > 0; ) {
      const length = left <= LONGEST_COPY ? left : Math.min(LONGEST_COPY, left - SHORTEST_COPY);
      if (length === LONGEST_COPY) this.symbol(285);
      else this.inSteps(length - SHORTEST_COPY, 2, (step) => this.symbol(257 + step));
      this.inSteps(distance - 1, 1, (step) => this.bits.put(5, step));
      left -= length;
    }
  }

  /** A code for one of 2^precision steps in each doubling, and then the bits within the step. */
  private inSteps(value: number, precision: number, code: (step: number) => void): void {
    const extra = Math.max(0, bitLength(value) - precision - 1);
    code((extra << precision) + (value >> extra));
    this.bits.put(extra, reversed(extra, value));
  }
}
