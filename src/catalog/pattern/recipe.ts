// Fits a repeated pattern to a size. The option --tail says what happens to an incomplete last
// repeat.

import type { Fitted, Nearest, Recipe } from '../../content/content';
import { quotient } from '../../content/draws';
import { linesOf } from '../../content/lines';
import type { Ingredients } from '../../content/modifiers';
import { CR, LF } from '../../content/text-file';
import { SPACE, splitBytes } from '../../content/utf8';
import { correctedBy, msg, option } from '../../messages';
import { type PatternFormat, patternRenderer } from './render';

const NOTHING = new Uint8Array();

export interface Pattern {
  bytes: Uint8Array;
  isText?: boolean;
  /** The line end. It is set if the pattern is made of lines. */
  eol?: Uint8Array;
}

export interface PatternRecipe extends Recipe {
  format: PatternFormat;
  isText: boolean;
  eol: Uint8Array;
  /** The value of --tail, if the user gave one. */
  tail: Ingredients['tail'];
}

export function patternRecipe(pattern: Pattern, tail?: Ingredients['tail']): PatternRecipe {
  const { bytes, isText = false, eol = NOTHING } = pattern;
  const period = bytes.length;
  const hasLines = isText && bytes.at(-1) === LF;
  return {
    kind: 'pattern',
    format: { kind: 'pattern', bytes, period },
    isText,
    eol,
    tail,
    period,
    roundsDown: tail === 'drop',
    shortestRow: hasLines ? 1 : undefined,
  };
}

/**
 * Builds the end of the file for `--tail pad`: spaces in place of a split character, and a line
 * end.
 */
function paddingFor({ format, eol }: PatternRecipe, size: number): Uint8Array {
  if (size < eol.length) return Buffer.alloc(size, SPACE);
  const { bytes } = format;
  const end = size - eol.length;
  const splitsCrlf = eol.length === 2 && bytes[(end - 1) % bytes.length] === CR;
  const spaces = splitsCrlf ? 1 : splitBytes(patternRenderer(format), end);
  return Buffer.concat([Buffer.alloc(spaces, SPACE), eol]);
}

export function fitPattern(recipe: PatternRecipe, size: number): Fitted {
  const { format, tail, isText } = recipe;
  const remainder = size % format.bytes.length;
  if (remainder === 0 || tail === 'drop') return { format, size: size - remainder };
  if (tail === 'pad') return { format, size, tail: paddingFor(recipe, size) };
  if (tail === 'cut' || !isText || splitBytes(patternRenderer(format), size) === 0)
    return { format, size };
  const warning = msg`The size cuts the last character in two. ${option('tail', 'pad')} or ${option('tail', 'drop')} avoids that. If you mean it, pass ${option('tail', 'cut')}.`;
  return { format, size, warning: correctedBy({ tail: 'pad' }, warning) };
}

export function fitPatternLines({ format }: PatternRecipe, count: number): Fitted {
  const { bytes } = format;
  let linesInPattern = 0;
  // This loop uses an index, because an iterator would take seconds for the largest pattern.
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === LF) linesInPattern++;
  let lastLineEnd = 0;
  for (let left = count % linesInPattern; left > 0; lastLineEnd++) {
    if (bytes[lastLineEnd] === LF) left--;
  }
  return linesOf(format, count, quotient(count, linesInPattern) * bytes.length + lastLineEnd);
}

export function nearestPatternSizes({ format, tail }: PatternRecipe, size: number): Nearest {
  const remainder = size % format.bytes.length;
  if (tail !== 'drop' || remainder === 0) return [size, size];
  return [size - remainder, size - remainder + format.bytes.length];
}
