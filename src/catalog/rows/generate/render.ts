// Renders the endless sequence of rows that a format and a key give, one block of rows at a time.
import { type Blocks, blockRenderer } from '../../../content/blocks';
import type { BodyRenderer } from '../../../content/content';
import { quotient } from '../../../content/draws';
import type { Key, KeyStream } from '../../../content/key-stream';
import { bytesOf, Deck } from './deck';
import type { RowsFormat } from './parts';
import { RowWriter } from './writer';

const SALT_SUBSTREAM = 0;
const FIRST_BLOCK_SUBSTREAM = 3;

export class Rows implements Blocks {
  readonly decks: Deck[];
  private readonly writer: RowWriter;
  private readonly longestBlock: number;
  private last?: { block: number; bytes: Uint8Array };
  private measured?: { block: number; ends: number[] };

  constructor(
    private readonly format: RowsFormat,
    readonly keys: KeyStream,
  ) {
    const draw = keys.drawer(SALT_SUBSTREAM);
    this.decks = format.parts.map((part) => new Deck(part, draw));
    this.writer = new RowWriter(keys);
    this.longestBlock = format.longestRow * format.blockRows;
  }

  startOf(block: number): number {
    return bytesOf(this.decks, block * this.format.blockRows);
  }

  // Finds the block that holds an offset. Blocks have similar lengths, so a scaled guess comes
  // close, and a search with doubling steps does the rest.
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
    const first = this.deal(block);
    const substream = FIRST_BLOCK_SUBSTREAM + block;
    const bytes = this.writer.write(this.decks, substream, first, blockRows, this.longestBlock);
    this.last = { block, bytes };
    return bytes;
  }

  /** Returns the bytes of the first `count` rows. */
  sizeOf(count: number): number {
    const block = quotient(count, this.format.blockRows);
    const within = count % this.format.blockRows;
    const start = this.startOf(block);
    if (within === 0 || start > Number.MAX_SAFE_INTEGER) return start;
    return start + (this.measuredIn(block)[within - 1] ?? this.measure(block)[within - 1]);
  }

  /** Returns how many whole rows lie in the first `size` bytes. */
  countWithin(size: number): number {
    const block = this.blockAt(size);
    const rest = size - this.startOf(block);
    const known = this.measuredIn(block);
    const ends = (known.at(-1) ?? 0) > rest ? known : this.measure(block, rest);
    return block * this.format.blockRows + ends.findIndex((end) => end > rest);
  }

  /** Deals the cards of a block, and returns the index of its first row. */
  private deal(block: number): number {
    const first = block * this.format.blockRows;
    for (const deck of this.decks) deck.deal(first, first + this.format.blockRows);
    return first;
  }

  private measuredIn(block: number): number[] {
    return this.measured?.block === block ? this.measured.ends : [];
  }

  /**
   * Returns the offset at which each row of a block ends. It stops after the first that ends past
   * `enough`.
   */
  private measure(block: number, enough = Infinity): number[] {
    const first = this.deal(block);
    const substream = FIRST_BLOCK_SUBSTREAM + block;
    const ends = this.writer.measure(this.decks, substream, first, this.format.blockRows, enough);
    this.measured = { block, ends };
    return ends;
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
