import { type Blocks, blockRenderer, copyShort } from '../../content/blocks';
import type { BodyRenderer } from '../../content/content';
import { pick, pickWide, quotient } from '../../content/draws';
import type { KeyStream } from '../../content/key-stream';
import {
  listLength,
  MOST_WORDS,
  numberedText,
  type RecordsFormat,
  TEXT_FIELDS,
  textLength,
} from './texts';

const DRAWS_PER_LINE = 6;
const LINES_PER_BATCH = 512;
const LONGEST_LINE = 16 + 1 + MOST_WORDS * 257 + 2;
const ZERO = 0x30;
const DOT = 0x2e;

function writeNumber(number: number, out: Uint8Array, at: number): number {
  let end = at + 1;
  for (let limit = 10; limit <= number; limit *= 10) end++;
  let rest = number;
  let place = end - 1;
  for (; rest > 0x7fffffff; rest = quotient(rest, 10)) out[place--] = ZERO + (rest % 10);
  // The remaining digits use 32-bit arithmetic, which is much faster.
  for (let small = rest | 0; place >= at; small = (small / 10) | 0)
    out[place--] = ZERO + (small % 10);
  return end;
}

class Records implements Blocks {
  private readonly distinct: number;
  private readonly listLength: number;
  private readonly draws = new Uint32Array(DRAWS_PER_LINE * LINES_PER_BATCH);
  private readonly text = new Uint32Array(TEXT_FIELDS);
  private readonly out: Uint8Array;

  constructor(
    private readonly format: RecordsFormat,
    private readonly keys: KeyStream,
  ) {
    this.distinct = format.textsByWordCount.reduce((sum, count) => sum + count);
    this.listLength = listLength(format);
    this.out = new Uint8Array(format.closability.length + LONGEST_LINE);
  }

  blockAt(offset: number, size: number): number {
    const { blockSize } = this.format;
    return Math.min(quotient(offset, blockSize), Math.max(quotient(size, blockSize), 1) - 1);
  }

  startOf(block: number): number {
    return block * this.format.blockSize;
  }

  renderBlock(block: number, size: number): Uint8Array {
    const { draws, format } = this;
    const length =
      block === this.blockAt(size, size) ? size - this.startOf(block) : format.blockSize;
    for (let at = 0, drawn = 0; at < length; drawn += draws.byteLength) {
      this.keys.readDraws(block, drawn, draws);
      for (let line = 0; line < draws.length && at < length; line += DRAWS_PER_LINE) {
        const number = 1 + pickWide(draws[line], draws[line + 1], format.maxNumber);
        const end = this.writeLine(number, this.drawText(line), at);
        at = this.fits(end - at, length - at) ? end : this.writeCloser(line, at, length - at);
      }
    }
    return this.out.subarray(0, length);
  }

  private drawText(line: number): Uint32Array {
    const { draws, text } = this;
    if (this.distinct > 0) {
      numberedText(this.format, pickWide(draws[line + 2], draws[line + 3], this.distinct), text);
    } else {
      text[0] = 1 + (draws[line + 1] >>> 30);
      for (let i = 1; i <= text[0]; i++) text[i] = pick(draws[line + 1 + i], this.listLength);
    }
    return text;
  }

  private writeLine(number: number, text: Uint32Array, at: number): number {
    const { words, wordStarts, eol } = this.format;
    let next = writeNumber(number, this.out, at);
    this.out[next++] = DOT;
    for (let i = 1; i <= text[0]; i++) {
      const entry = text[i] + (i === 1 ? 0 : this.listLength);
      next = copyShort(words, wordStarts[entry], wordStarts[entry + 1], this.out, next);
    }
    return copyShort(eol, 0, eol.length, this.out, next);
  }

  // Whether a line may be written. The rest of the block must be no harder to fill after it than
  // before.
  private fits(length: number, rest: number): boolean {
    const { closability } = this.format;
    return length <= rest && closability[rest - length] <= closability[rest];
  }

  private writeCloser(line: number, at: number, rest: number): number {
    const { draws, format } = this;
    const count = format.closers.length / TEXT_FIELDS;
    const first = pick(draws[line + 5], count);
    for (const digits of format.closingDigits) {
      for (let step = 0; step < count; step++) {
        const text = format.closers.subarray(((first + step) % count) * TEXT_FIELDS);
        if (!this.fits(digits + 1 + textLength(format, text) + format.eol.length, rest)) continue;
        const lowest = Number(`1e${digits - 1}`);
        const highest = Math.min(format.maxNumber, lowest * 10 - 1);
        const number = lowest + pickWide(draws[line], draws[line + 1], highest - lowest + 1);
        return this.writeLine(number, text, at);
      }
    }
    throw new Error('No line can close this block of records.');
  }
}

export function recordsRenderer(format: RecordsFormat, keys: KeyStream): BodyRenderer {
  return blockRenderer(new Records(format, keys));
}
