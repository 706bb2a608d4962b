// The texts of records. A text is stored as five numbers: its word count, and four indexes into the
// word list.

import type { Format } from '../../content/content';
import { mix, quotient } from '../../content/draws';
import type { WordList } from '../../content/words';

export interface RecordsFormat extends Format, WordList {
  maxNumber: number;
  /**
   * With --distinct, how many of the texts have one, two, three and four words. Otherwise all are
   * 0.
   */
  textsByWordCount: number[];
  /**
   * The step by which numbered texts are spread over the word list. It is coprime to the list's
   * length.
   */
  stride: number;
  /** The texts for the lines that end a block, as five numbers each. */
  closers: Uint32Array;
  /** The digit counts that a closer's number may have, the preferred one first. */
  closingDigits: Uint8Array;
  /**
   * For each byte count, whether closers can fill it: with the preferred digit count (0), with any
   * (1), or not at all (2).
   */
  closability: Uint8Array;
  blockSize: number;
  eol: Uint8Array;
}

export const MOST_WORDS = 4;
export const TEXT_FIELDS = 1 + MOST_WORDS;

type Numbering = Pick<RecordsFormat, 'wordStarts' | 'stride'>;

export function listLength({ wordStarts }: Pick<WordList, 'wordStarts'>): number {
  return (wordStarts.length - 1) / 2;
}

/**
 * Writes the text with this rank into `text`. All ranks below listLength ** wordCount give
 * different texts.
 */
export function rankedText(
  list: Numbering,
  wordCount: number,
  rank: number,
  text: Uint32Array,
): void {
  const count = listLength(list);
  text[0] = wordCount;
  for (let i = 1, salt = mix(wordCount), rest = rank; i <= wordCount; i++) {
    text[i] = ((rest % count) * list.stride + salt) % count;
    salt = mix((salt + text[i] + 1) >>> 0);
    rest = quotient(rest, count);
  }
}

/**
 * Writes one of the --distinct texts into `text`. They are numbered by word count, and then by
 * rank.
 */
export function numberedText(
  list: Numbering & Pick<RecordsFormat, 'textsByWordCount'>,
  number: number,
  text: Uint32Array,
): void {
  let rank = number;
  let wordCount = 1;
  while (rank >= list.textsByWordCount[wordCount - 1]) {
    rank -= list.textsByWordCount[wordCount - 1];
    wordCount++;
  }
  rankedText(list, wordCount, rank, text);
}

/** Returns the bytes of a text's words, including the space before each. */
export function textLength(list: WordList, text: Uint32Array): number {
  let length = 0;
  for (let i = 1; i <= text[0]; i++) {
    const entry = text[i] + (i === 1 ? 0 : listLength(list));
    length += list.wordStarts[entry + 1] - list.wordStarts[entry];
  }
  return length;
}
