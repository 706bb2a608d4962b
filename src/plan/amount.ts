// The size and the seed of a content.
import type { Fitted, Recipe } from '../content/content';
import { CHOICES } from '../content/list';
import { invalidOption, invalidSize } from '../errors';
import type { Options } from '../options/read';
import { parseRows, parseSize } from '../options/size';
import { flagOf } from '../options/values';
import { builtin } from '../system/builtin';

/** Fits a content to the typed size, which may depend on it. */
export type Amount = (recipe: Recipe, seed: string | undefined) => Fitted;

export function amountOf(options: Options): Amount {
  const rows = parseRows(options.size);
  if (rows !== undefined) {
    return (recipe, seed) => {
      if (recipe.fitRows) return recipe.fitRows(rows, seed);
      throw invalidSize(
        `A size in rows or lines does not apply to this ${flagOf(options.choice)}.`,
        'Give it in bytes, or use a content that is made of lines.',
      );
    };
  }
  if (String(options.size).trim().toLowerCase() !== 'all') {
    const bytes = parseSize(options.size, options);
    return (recipe, seed) => recipe.fit(bytes, seed);
  }
  return (recipe, seed) => {
    const { fullPass } = recipe;
    if (fullPass === undefined) {
      throw invalidOption(
        `The size 'all' does not apply to ${flagOf(options.choice)}.`,
        'It goes with --sequence.',
      );
    }
    if (fullPass <= Number.MAX_SAFE_INTEGER) return recipe.fit(fullPass, seed);
    throw invalidSize(
      "The size 'all' of this sequence is past the limit of 2^53-1 bytes.",
      'Lower --width, or give a size.',
    );
  };
}

/** The bytes of an option that takes a size, and that makes no sense at 0. */
export function positiveSize(name: 'split' | 'rate' | 'bufferSize', options: Options): number {
  const given = options[name] ?? 0;
  const bytes = parseSize(
    name === 'rate' ? String(given).replace(/\/s(ec)?\s*$/i, '') : given,
    options,
  );
  if (bytes === 0) throw invalidOption(`${flagOf(name)} must be at least 1 byte.`);
  return bytes;
}

/** `needs` names the option, if any, under which a drawn seed could not be the right one. */
export function chooseSeed({ choice, seed }: Options, needs?: string): string | undefined {
  if (!CHOICES[choice].takes.includes('seed') || seed !== undefined) return seed;
  if (needs === undefined) return builtin('node:crypto').randomBytes(8).toString('hex');
  throw invalidOption(
    `${needs} of ${flagOf(choice)} needs --seed.`,
    'Give the one seed that the whole file is written with.',
  );
}
