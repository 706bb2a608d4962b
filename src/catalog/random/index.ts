import { choice, type Format, type Maker, type Recipe, type Renderer } from '../../content/content';
import { mix, quotient } from '../../content/draws';
import type { KeyStream } from '../../content/key-stream';
import type { Ingredients } from '../../content/modifiers';
import { flag, percentage } from '../../options/values';

const RANDOM_BLOCK = 4096;
/** Percentages are kept in hundredths. */
const ALL = 10_000;
const FEWEST_RANDOM_BYTES = 16; // so that even blocks that are all but zero differ

const choices = {
  /** The AES-128-CTR key stream of the seed. Not for secrets. */
  random: choice(flag('random bytes'), 'seed', 'compressible', 'dedupe'),
};

const modifiers = {
  /** The percentage that a compressor saves. */
  compressible: percentage('--random: percent that a compressor saves'),
  /** The percentage of 4 KiB blocks that repeat another. */
  dedupe: percentage('--random: percent of repeated 4 KiB blocks'),
};

export interface RandomFormat extends Format {
  /** Of each block; the rest are zero. */
  randomBytesPerBlock: number;
  duplicatesPer10000: number;
}

/** The key stream as it is. */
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

  // In two steps, since block * duplicatesPer10000 may pass 2^53.
  const duplicatesBefore = (block: number): number =>
    quotient(block, ALL) * duplicatesPer10000 + quotient((block % ALL) * duplicatesPer10000, ALL);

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

const maker: Maker<Options, RandomRecipe, RandomFormat> = {
  kind: 'random',
  prepare,
  fit: ({ format }, size) => ({ format, size }),
  renderer,
};

export const random = { choices, modifiers, maker };
