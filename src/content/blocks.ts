import type { BodyRenderer } from './content';

/** Content that can only be made a whole block at a time. */
export interface Blocks {
  blockAt(offset: number, size: number): number;
  startOf(block: number): number;
  /** The result is valid until the next call. */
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

/** For a few bytes, a loop beats making a view for `set`. Returns the end of the copy. */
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
