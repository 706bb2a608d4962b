// Repeated bytes, and what `--tail` does to their end.
import { msg, option } from '../../messages';
import { type Fitted, isPlainText, linesOf, type Nearest, type Recipe } from '../content';
import { quotient } from '../draws';
import type { Ingredients } from '../modifiers';
import { CR, LF } from '../text-file';
import { SPACE, splitBytes } from '../utf8';
import { type PatternFormat, patternRenderer } from './render';

const NOTHING = new Uint8Array();

export interface Pattern {
  bytes: Uint8Array;
  isText?: boolean;
  /** Set when the pattern is made of lines. */
  eol?: Uint8Array;
}

export function patternRecipe(pattern: Pattern, tail: Ingredients['tail'] = 'cut'): Recipe {
  const { bytes, isText, eol = NOTHING } = pattern;
  const plain: PatternFormat = { kind: 'pattern', bytes, period: bytes.length };
  const render = patternRenderer(plain);

  const padding = (size: number): Uint8Array => {
    if (size < eol.length) return Buffer.alloc(size, SPACE);
    const end = size - eol.length;
    const splitsCrlf = eol.length === 2 && bytes[(end - 1) % bytes.length] === CR;
    return Buffer.concat([Buffer.alloc(splitsCrlf ? 1 : splitBytes(render, end), SPACE), eol]);
  };

  const fit = (size: number): Fitted => {
    const remainder = size % bytes.length;
    if (remainder === 0 || tail === 'drop') return { format: plain, size: size - remainder };
    if (tail === 'pad') return { format: plain, size, tail: padding(size) };
    if (!isText || splitBytes(render, size) === 0) return { format: plain, size };
    const warning = msg`The size cuts the last character in two. ${option('tail', 'pad')} or ${option('tail', 'drop')} avoids that.`;
    return { format: plain, size, warning };
  };

  const fitRows = (count: number): Fitted => {
    let perPattern = 0;
    for (const byte of bytes) if (byte === LF) perPattern++;
    let end = 0;
    for (let left = count % perPattern; left > 0; left--) end = bytes.indexOf(LF, end) + 1;
    return linesOf(plain, count, quotient(count, perPattern) * bytes.length + end);
  };

  const nearest = (size: number): Nearest => {
    const below = size - (size % bytes.length);
    return [below, below === size ? size : below + bytes.length];
  };

  return {
    fit,
    repeats: true,
    fitRows: isText && bytes.at(-1) === LF ? fitRows : undefined,
    nearest: tail === 'drop' ? nearest : undefined,
    isPlainText: () => isPlainText(bytes),
  };
}
