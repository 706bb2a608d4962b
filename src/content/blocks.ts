import type { BodyRenderer } from './content';

/**
 * A content that can only be generated a whole block at a time. `blockRenderer` turns it into a
 * renderer for any range of bytes.
 */
export interface Blocks {
  blockAt(offset: number, size: number): number;
  startOf(block: number): number;
  /** Returns the bytes of one block. The next call may overwrite them. */
  renderBlock(block: number, size: number): Uint8Array;
}

export function blockRenderer(blocks: Blocks): BodyRenderer {
  return (offset, out, size) => {
    let block = blocks.blockAt(offset, size);
    let skip = offset - blocks.startOf(block);
    for (let done = 0; done < out.length; block++) {
      const piece = blocks.renderBlock(block, size).subarray(skip, skip + out.length - done);
      out.set(piece, done);
      done += piece.length;
      skip = 0;
    }
  };
}

/**
 * Copies a few bytes, and returns the offset in `out` after the copy. For so few, a loop is faster
 * than creating a subarray and calling `set`.
 */
export function copyShort(
  from: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  at: number,
): number {
  let next = at;
  for (let i = start; i < end; i++) out[next++] = from[i];
  return next;
}
