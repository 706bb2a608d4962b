// From options to a recipe. The larger planners load on demand, for the sake of start-up time.
import { RANDOM_BLOCK, type RandomFormat } from '../content/format';
import { invalidContent, invalidOption, invalidSize } from '../errors';
import type { ContentKind } from './combinations';
import { parseHex } from './hex';
import { flagOf, type Options } from './options';
import { type Pattern, patternRecipe } from './pattern';
import type { Recipe } from './recipe';
import { parseSize } from './size';
import { LONGEST_SOURCE, readSource, sourceName, sourceTooLong } from './source';
import { readLines } from './text-file';

const FEWEST_RANDOM_BYTES = 16; // so that even blocks that are all but zero differ

function randomRecipe({ compressible = 0, dedupe = 0 }: Options): Recipe {
  const kept = 10000 - Math.round(compressible * 100);
  const format: RandomFormat = {
    kind: 'random',
    randomBytesPerBlock: Math.max(FEWEST_RANDOM_BYTES, Math.round((RANDOM_BLOCK * kept) / 10000)),
    duplicatesPer10000: Math.round(dedupe * 100),
  };
  return { fit: (size) => ({ format, size }), isPlainText: () => false };
}

function repeating(name: string, pattern: Pattern, options: Options): Recipe {
  if (pattern.bytes.length === 0) {
    throw invalidContent(`${name} is empty.`, 'A pattern needs at least one byte.');
  }
  return patternRecipe(pattern, options.tail);
}

/** A promise only where there is a file or a word list to read. Anything else throws at once. */
export function prepareRecipe(kind: ContentKind, options: Options): Recipe | Promise<Recipe> {
  const { line, lineFile, text, hex, rawFile, bytes, signal } = options;
  const eol = Buffer.from(options.eol === 'crlf' ? '\r\n' : '\n');
  const repeat = (pattern: Pattern, name = flagOf(kind)): Recipe =>
    repeating(name, pattern, options);
  const alphabets = (): typeof import('./alphabet') => require('./alphabet');

  if (line !== undefined) return repeat({ bytes: Buffer.from(line + eol), isText: true, eol });
  if (text !== undefined) return repeat({ bytes: Buffer.from(text), isText: true });
  if (hex !== undefined) return repeat({ bytes: parseHex(hex) });
  if (bytes !== undefined) {
    if (bytes.length > LONGEST_SOURCE) throw sourceTooLong('The option bytes');
    // A copy, which the caller cannot change while the job runs.
    return repeat({ bytes: new Uint8Array(bytes) }, 'The option bytes');
  }
  if (lineFile !== undefined) {
    return readLines(lineFile, eol, options).then((all) =>
      repeat({ bytes: all, isText: true, eol }),
    );
  }
  if (rawFile !== undefined) {
    return readSource(rawFile, signal).then((all) => repeat({ bytes: all }, sourceName(rawFile)));
  }
  switch (kind) {
    case 'random':
      return randomRecipe(options);
    case 'randomText':
      return alphabets().randomTextRecipe(options, eol);
    case 'sequence':
      return alphabets().sequenceRecipe(options, eol);
    case 'records':
      return (require('./records') as typeof import('./records')).recordsRecipe(options, eol);
    default:
      return repeat({ bytes: Uint8Array.of(0) });
  }
}

/** The size in bytes, or undefined for `all`, which {@link fullPassOf} settles. */
export function fixedSize(kind: ContentKind, options: Options): number | undefined {
  if (String(options.size).trim().toLowerCase() !== 'all') return parseSize(options.size, options);
  if (kind === 'sequence') return undefined;
  throw invalidOption(
    `The size 'all' does not apply to ${flagOf(kind)}.`,
    'It goes with --sequence.',
  );
}

export function fullPassOf({ fullPass = Infinity }: Recipe): number {
  if (fullPass <= Number.MAX_SAFE_INTEGER) return fullPass;
  throw invalidSize(
    "The size 'all' of this sequence is past the limit of 2^53-1 bytes.",
    'Lower --width, or give a size.',
  );
}
