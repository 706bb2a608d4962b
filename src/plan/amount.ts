// The size and the seed of a content.

import type { Fitted, Recipe } from '../content/content';
import { CHOICES } from '../content/list';
import { invalidOption, invalidSize } from '../errors';
import { flagOf } from '../messages';
import type { Options } from '../options/read';
import { parseRows, parseSize, type Size } from '../options/size';
import { excerpt, grouped } from '../printable';
import { builtin } from '../system/builtin';
import { drawPage, endsOf, paged, type Span, spanOf } from './spread';

/** Fits the content of each file of a job, by its own seed and its index. */
export interface Sizer {
  fit(seed: string | undefined, index: number): Fitted;
  /** The size that `fit` gives, at less cost. */
  sizeOf(seed: string | undefined, index: number): number;
  /** Whether one file's fit may differ from another's. */
  varies: boolean;
}

/** The typed size, whose bytes may depend on the content and on the job's seed. */
export type Amount = (recipe: Recipe, seed: string | undefined) => Sizer;

export function bytesOf(recipe: Recipe, bytesFor: (seed: string | undefined) => number): Sizer {
  const fitted = (seed: string | undefined): Fitted => recipe.fit(bytesFor(seed), seed);
  const sizeOf = (seed: string | undefined): number => {
    const bytes = bytesFor(seed);
    return (recipe.nearest?.(bytes, seed) ?? [bytes])[0] === bytes ? bytes : fitted(seed).size;
  };
  return { fit: fitted, sizeOf, varies: recipe.fitsBySeed === true };
}

function rowsOf(recipe: Recipe, countAt: (index: number) => number, choice: string): Sizer {
  const { fitRows } = recipe;
  if (!fitRows) {
    throw invalidSize(
      `A size in rows or lines does not apply to this ${flagOf(choice)}.`,
      'Give it in bytes, or use a content that is made of lines.',
    );
  }
  return {
    fit: (seed, index) => fitRows(countAt(index), seed),
    sizeOf: (seed, index) => fitRows(countAt(index), seed).size,
    varies: recipe.fitsBySeed === true,
  };
}

function fullPassOf({ fullPass }: Recipe, choice: string): number {
  if (fullPass === undefined) {
    throw invalidOption(
      `The size 'all' does not apply to ${flagOf(choice)}.`,
      'It goes with --sequence.',
    );
  }
  if (fullPass <= Number.MAX_SAFE_INTEGER) return fullPass;
  throw invalidSize(
    "The size 'all' of this sequence is past the limit of 2^53-1 bytes.",
    'Lower --width, or give a size.',
  );
}

function nearestWithin({ least, most }: Span, recipe: Recipe, size: number, seed?: string): number {
  if (!recipe.nearest) return size;
  const [below = -1, above = Infinity] = recipe.nearest(size, seed);
  if (below >= least && (above > most || size - below <= above - size)) return below;
  if (above <= most) return above;
  const nearest = [below, above].filter((each) => each >= 0 && each < Infinity);
  throw invalidSize(
    `This content has no size from ${grouped(least)} to ${grouped(most)} bytes.`,
    `Widen the range to take in ${nearest.join(' or ')}.`,
  );
}

function drawnAmount(ends: string[], options: Options): Amount {
  const isRows = ends.some((end) => parseRows(end) !== undefined);
  const parse = (end: string): number => {
    const amount = isRows ? parseRows(end) : parseSize(end, options);
    if (amount !== undefined) return amount;
    throw invalidSize(
      `The range ${excerpt(ends.join('..'))} has rows at one end only.`,
      'Write it like 10rows..1000rows.',
    );
  };
  const span = spanOf(ends, parse, options.spread);
  return (recipe, jobSeed) => {
    const drawn = paged((page) => drawPage(span, jobSeed, page));
    if (isRows) return { ...rowsOf(recipe, drawn, options.choice), varies: true };
    const sizeOf: Sizer['sizeOf'] = (seed, index) =>
      nearestWithin(span, recipe, drawn(index), seed);
    return { sizeOf, fit: (seed, index) => recipe.fit(sizeOf(seed, index), seed), varies: true };
  };
}

export function amountOf(options: Options): Amount {
  const { size, count, choice } = options;
  const ends = endsOf(size);
  if (ends && count !== undefined) return drawnAmount(ends, options);
  const rows = ends ? undefined : parseRows(size);
  if (rows !== undefined) return (recipe) => rowsOf(recipe, () => rows, choice);
  const bytes = String(size).trim().toLowerCase() === 'all' ? undefined : parseSize(size, options);
  return (recipe) => bytesOf(recipe, () => bytes ?? fullPassOf(recipe, choice));
}

/** The bytes of an option that takes a size, and that makes no sense at 0. */
export function positiveSize(name: string, size: Size, options: Options): number {
  const bytes = parseSize(size, options);
  if (bytes === 0) throw invalidOption(`${flagOf(name)} must be at least 1 byte.`);
  return bytes;
}

/** `needs` names the option, if any, under which a drawn seed could not be the right one. */
export function chooseSeed(options: Options, needs?: string): string | undefined {
  const { choice, seed, drawsSizes } = options;
  const isSeeded = CHOICES[choice].takes.includes('seed');
  if (!(isSeeded || drawsSizes) || seed !== undefined) return seed;
  if (needs === undefined) return builtin('node:crypto').randomBytes(8).toString('hex');
  throw invalidOption(
    `${needs} of ${isSeeded ? flagOf(choice) : 'a range of sizes'} needs --seed.`,
    `Give the one seed that the whole ${drawsSizes ? 'set' : 'file'} is written with.`,
  );
}
