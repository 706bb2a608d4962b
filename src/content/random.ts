import { mix, quotient } from './draws';
import { RANDOM_BLOCK, type RandomFormat, type Renderer } from './format';
import type { KeyStream } from './key-stream';

export function randomRenderer(format: RandomFormat, keys: KeyStream): Renderer {
  const { randomBytesPerBlock, duplicatesPer10000 } = format;
  if (randomBytesPerBlock === RANDOM_BLOCK && duplicatesPer10000 === 0) {
    return (offset, out) => keys.read(0, offset, out);
  }

  // In two steps, since block * duplicatesPer10000 may pass 2^53.
  const duplicatesBefore = (block: number): number =>
    quotient(block, 10000) * duplicatesPer10000 +
    quotient((block % 10000) * duplicatesPer10000, 10000);

  // The block of the key stream that this block of content shows.
  const sourceOf = (block: number): number => {
    const duplicates = duplicatesBefore(block);
    const originals = block - duplicates;
    if (duplicatesBefore(block + 1) === duplicates) return originals;
    return Math.floor(mix(block >>> 0) * 2 ** -32 * originals);
  };

  return (offset, out) => {
    for (let done = 0; done < out.length; ) {
      const within = (offset + done) % RANDOM_BLOCK;
      const piece = out.subarray(done, done + RANDOM_BLOCK - within);
      // The whole piece, so that the cipher can run on into the next block.
      keys.read(0, sourceOf(quotient(offset + done, RANDOM_BLOCK)) * RANDOM_BLOCK + within, piece);
      piece.fill(0, Math.max(0, randomBytesPerBlock - within));
      done += piece.length;
    }
  };
}
