// This folder makes --random: random bytes from a seed, optionally with zeros in each block for
// --compressible, and with repeated blocks for --dedupe.
import type { Format, Maker, Recipe, Renderer } from '../../content/content';
import { mix, quotient } from '../../content/draws';
import type { KeyStream } from '../../content/key-stream';
import type { Ingredients } from '../../content/modifiers';
import { flag, percentage } from '../../values/option';
import { choice } from '../definition';

const RANDOM_BLOCK = 4096;
/** Percentages are stored in hundredths, so this is 100%. */
const ALL = 10_000;
// Even with --compressible 100, blocks differ from each other in this many bytes.
const FEWEST_RANDOM_BYTES = 16;

export const choices = {
  /** Random bytes: the AES-128-CTR key stream of the seed. Do not use them as secrets. */
  random: choice(flag('random bytes'), 'seed', 'compressible', 'dedupe'),
};

export const modifiers = {
  /** The percentage of the size that compression would save. */
  compressible: percentage('--random: percent that a compressor saves'),
  /** The percentage of 4 KiB blocks that are copies of another block. */
  dedupe: percentage('--random: percent of repeated 4 KiB blocks'),
};

export interface RandomFormat extends Format {
  /** How many bytes at the start of each block are random. The others are zero. */
  randomBytesPerBlock: number;
  duplicatesPer10000: number;
}

/** The format of plain --random, whose bytes are the unchanged key stream. */
export const PLAIN_RANDOM: RandomFormat = {
  kind: 'random',
  randomBytesPerBlock: RANDOM_BLOCK,
  duplicatesPer10000: 0,
  isKeyStream: true,
};

type Options = Ingredients<typeof modifiers>;

export interface RandomRecipe extends Recipe {
  format: RandomFormat;
}

function prepare({ compressible = 0, dedupe = 0 }: Options): RandomRecipe {
  const kept = ALL - Math.round(compressible * 100);
  const format: RandomFormat = {
    kind: 'random',
    randomBytesPerBlock: Math.max(FEWEST_RANDOM_BYTES, Math.round((RANDOM_BLOCK * kept) / ALL)),
    duplicatesPer10000: Math.round(dedupe * 100),
  };
  const isPlain = format.randomBytesPerBlock === RANDOM_BLOCK && format.duplicatesPer10000 === 0;
  return { kind: 'random', format: isPlain ? PLAIN_RANDOM : format };
}

function renderer(format: RandomFormat, keys: KeyStream): Renderer {
  const { randomBytesPerBlock, duplicatesPer10000 } = format;
  if (format.isKeyStream) return (offset, out) => keys.read(0, offset, out);

  // The product is split in two, because block * duplicatesPer10000 may be above 2^53.
  const duplicatesBefore = (block: number): number =>
    quotient(block, ALL) * duplicatesPer10000 + quotient((block % ALL) * duplicatesPer10000, ALL);

  // Returns the block of the key stream that a block of the content shows. A duplicate shows an
  // earlier one.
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
      // The zeroed part is read too, so that the cipher can go on with the next block without
      // seeking.
      keys.read(0, sourceOf(quotient(offset + done, RANDOM_BLOCK)) * RANDOM_BLOCK + within, piece);
      piece.fill(0, Math.max(0, randomBytesPerBlock - within));
      done += piece.length;
    }
  };
}

export const kind = 'random';

export const maker: Maker<Options, RandomRecipe, RandomFormat> = {
  prepare,
  fit: ({ format }, size) => ({ format, size }),
  renderer,
};
