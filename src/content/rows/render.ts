// The endless run of rows that a format and a key give.
import { type Blocks, blockRenderer } from '../blocks';
import type { BodyRenderer } from '../content';
import { quotient } from '../draws';
import type { Key, KeyStream } from '../key-stream';
import { bytesOf, Deck } from './deck';
import { extentOf, type RowsFormat } from './parts';
import { RowWriter } from './writer';

const SALT_SUBSTREAM = 0;
const FIRST_BLOCK_SUBSTREAM = 3;

export class Rows implements Blocks {
  readonly decks: Deck[];
  private readonly writer: RowWriter;
  private readonly longestBlock: number;
  private last?: { block: number; bytes: Uint8Array };

  constructor(
    private readonly format: RowsFormat,
    readonly keys: KeyStream,
  ) {
    const draw = keys.drawer(SALT_SUBSTREAM);
    this.decks = format.parts.map((part) => new Deck(part, draw));
    this.writer = new RowWriter(keys);
    this.longestBlock = extentOf(format.parts).most * format.blockRows;
  }

  startOf(block: number): number {
    return bytesOf(this.decks, block * this.format.blockRows);
  }

  // Blocks are alike, so scaling a guess comes close, and a galloping search ends it.
  blockAt(offset: number): number {
    let low = quotient(offset, this.longestBlock);
    for (let i = 0; i < 2 && low > 0; i++) low = Math.floor((low / this.startOf(low)) * offset);
    let step = 1;
    for (; this.startOf(low) > offset; step *= 2) low = Math.max(0, low - step);
    for (; this.startOf(low + step) <= offset; step *= 2) low += step;
    for (step /= 2; step >= 1; step /= 2) if (this.startOf(low + step) <= offset) low += step;
    return low;
  }

  renderBlock(block: number): Uint8Array {
    if (this.last?.block === block) return this.last.bytes;
    const { blockRows } = this.format;
    const first = block * blockRows;
    const length = this.startOf(block + 1) - this.startOf(block);
    for (const deck of this.decks) deck.deal(first, first + blockRows);
    // Past 2^53 the difference may be rounded down.
    const bytes = this.writer.write(
      this.decks,
      FIRST_BLOCK_SUBSTREAM + block,
      first,
      blockRows,
      length + 2,
    );
    this.last = { block, bytes: bytes.subarray(0, this.writer.ends[blockRows - 1]) };
    return this.last.bytes;
  }

  /** The bytes of the first `count` rows. */
  sizeOf(count: number): number {
    const block = quotient(count, this.format.blockRows);
    const within = count % this.format.blockRows;
    const start = this.startOf(block);
    if (within === 0 || start > Number.MAX_SAFE_INTEGER) return start;
    this.renderBlock(block);
    return start + this.writer.ends[within - 1];
  }

  /** How many rows are whole in the first `size` bytes. */
  countWithin(size: number): number {
    const block = this.blockAt(size);
    const rest = size - this.startOf(block);
    this.renderBlock(block);
    return block * this.format.blockRows + this.writer.ends.findIndex((end) => end > rest);
  }
}

export function rowsRenderer(format: RowsFormat, keys: KeyStream): BodyRenderer {
  let current: { key: Key; render: BodyRenderer } | undefined;
  return (offset, out, size) => {
    if (current?.key !== keys.key)
      current = { key: keys.key, render: blockRenderer(new Rows(format, keys)) };
    current.render(offset, out, size);
  };
}
