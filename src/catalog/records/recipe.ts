// Builds the tables for --records. None of them depends on the seed.
//
// Records are generated in blocks of a fixed length, so the block of any offset is found by a
// division. Each block must end with a whole line. Near the end of a block, a drawn line might
// leave a gap that no lines can fill. It is then replaced by a "closer": a line with a text from a
// fixed list, whose length does fit.

import type { Fitted, Recipe } from '../../content/content';
import { gcd } from '../../content/draws';
import type { WordList } from '../../content/words';
import { invalidOption, invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { counted, grouped } from '../../printable';
import {
  listLength,
  MOST_WORDS,
  numberedText,
  type RecordsFormat,
  rankedText,
  TEXT_FIELDS,
  textLength,
} from './texts';

// A prime, so that block ends do not line up with the power-of-two buffers of a program under test.
const SHORTEST_BLOCK = 32749;
const LONGEST_LINE = 1047;
const CLOSERS = 1024;
const GOLDEN_RATIO = 0.618;
const USUAL = 0;
const UNCLOSABLE = 2;

type Texts = WordList & Pick<RecordsFormat, 'stride' | 'textsByWordCount'>;

// Chooses a step through the word list. The golden ratio spreads its multiples most evenly.
function strideFor(count: number): number {
  let stride = Math.floor(Math.min(count, 2 ** 24) * GOLDEN_RATIO);
  while (gcd(stride, count) !== 1) stride++;
  return stride;
}

// Divides the --distinct texts among texts of one to four words, as evenly as the list allows.
function divideByWordCount(distinct: number, words: number): number[] {
  let rest = distinct;
  let possible = 1;
  const counts = [4, 3, 2, 1].map((groupsLeft) => {
    possible *= words;
    const count = Math.min(Math.ceil(rest / groupsLeft), possible);
    rest -= count;
    return count;
  });
  if (rest === 0) return counts;
  throw invalidOption(
    msg`${option('distinct')} ${distinct} is more texts than ${counted(words, 'word')} can make.`,
    msg`Lower it, or give a longer list with ${option('words')}.`,
  );
}

function closersOf(texts: Texts, distinct: number): Uint32Array[] {
  const closers = Array.from({ length: Math.min(distinct || CLOSERS, CLOSERS) }, (_, i) => {
    const text = new Uint32Array(TEXT_FIELDS);
    if (distinct === 0) rankedText(texts, 1 + (i % MOST_WORDS), Math.floor(i / MOST_WORDS), text);
    else numberedText(texts, distinct > CLOSERS ? Math.floor((i / CLOSERS) * distinct) : i, text);
    return text;
  });
  if (distinct > 0) return closers;

  // The first word of each length is a closer too, which makes very small files possible.
  const lengths = new Set<number>();
  for (let word = 0; word < listLength(texts); word++) {
    const length = texts.wordStarts[word + 1] - texts.wordStarts[word];
    if (!lengths.has(length)) closers.push(Uint32Array.of(1, word, 0, 0, 0));
    lengths.add(length);
  }
  return closers;
}

// Lists the digit counts for a closer's number. That of half the maximum is first, as it is the
// most common.
function closingDigitsOf(maxNumber: number): number[] {
  const usual = String(Math.ceil(maxNumber / 2)).length;
  const digits = Array.from({ length: usual }, (_, i) => usual - i);
  return String(maxNumber).length > usual ? [...digits, usual + 1] : digits;
}

// Finds which byte counts are sums of closers' line lengths. This is the coin problem, solved by
// dynamic programming.
function closabilityOf(textLengths: Set<number>, closingDigits: number[]): Uint8Array {
  const closability = new Uint8Array(2 * (SHORTEST_BLOCK + LONGEST_LINE)).fill(UNCLOSABLE);
  closability[0] = USUAL;
  for (const [grade, digits] of [closingDigits.slice(0, 1), closingDigits].entries()) {
    const sums = digits.flatMap((count) => [...textLengths].map((length) => count + length));
    const lineLengths = [...new Set(sums)];
    for (let bytes = 1; bytes < closability.length; bytes++) {
      for (let i = 0; i < lineLengths.length && closability[bytes] > grade; i++) {
        const left = bytes - lineLengths[i];
        if (left >= 0 && closability[left] <= grade) closability[bytes] = grade;
      }
    }
  }
  return closability;
}

export function recordsFormat(
  list: WordList,
  maxNumber: number,
  distinct: number,
  eol: Uint8Array,
): RecordsFormat {
  const words = listLength(list);
  const texts = {
    ...list,
    stride: strideFor(words),
    textsByWordCount: divideByWordCount(distinct, words),
  };
  const closers = closersOf(texts, distinct);
  const closingDigits = closingDigitsOf(maxNumber);
  const closability = closabilityOf(
    new Set(closers.map((text) => 1 + textLength(list, text) + eol.length)),
    closingDigits,
  );
  let blockSize = SHORTEST_BLOCK;
  while (closability[blockSize] === UNCLOSABLE) blockSize++;
  return {
    kind: 'records',
    ...texts,
    maxNumber,
    closers: Uint32Array.from(closers.flatMap((text) => [...text])),
    closingDigits: Uint8Array.from(closingDigits),
    closability,
    blockSize,
    eol,
  };
}

export interface RecordsRecipe extends Recipe {
  format: RecordsFormat;
}

/**
 * Searches from `size`, down or up by `step`, for a size whose last block can end with a whole
 * line.
 */
function nextSize({ blockSize, closability }: RecordsFormat, size: number, step: 1 | -1): number {
  for (let tried = size; ; tried += step) {
    const lastBlock = tried < blockSize ? tried : blockSize + (tried % blockSize);
    if (closability[lastBlock] !== UNCLOSABLE) return tried;
  }
}

export function nearestRecordsSizes({ format }: RecordsRecipe, size: number): [number, number] {
  return [nextSize(format, size, -1), nextSize(format, size, 1)];
}

export function fitRecords(recipe: RecordsRecipe, size: number): Fitted {
  const [below, above] = nearestRecordsSizes(recipe, size);
  if (below === size) return { format: recipe.format, size };
  if (below === 0) {
    throw invalidSize(
      `A size of ${counted(size, 'byte')} is too small for one record.`,
      `The shortest takes ${above} bytes.`,
    );
  }
  throw invalidSize(
    `Whole records of these words and numbers cannot add up to ${grouped(size)} bytes.`,
    msg`Use ${below} or ${above}, or allow more lengths with ${option('words')} or ${option('maxNumber')}.`,
  );
}
