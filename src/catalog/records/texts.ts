// A record's text is five numbers in a row: its word count, and four places in the word list.

import type { Format } from '../../content/content';
import { mix, quotient } from '../../content/draws';
import type { WordList } from '../../content/words';

export interface RecordsFormat extends Format, WordList {
  maxNumber: number;
  /** How many distinct texts have one to four words. All 0 when words are drawn freely. */
  textsByWordCount: number[];
  /** Coprime to the length of the list: spreads numbered texts over it. */
  stride: number;
  /** Texts for the lines that end a block: five numbers each, the word count and four words. */
  closers: Uint32Array;
  /** The lengths that a closer's number may have, the preferred first. */
  closingDigits: Uint8Array;
  /** For each byte count: closers fill it with usual numbers (0), with any (1), or not (2). */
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

/** Ranks below listLength ** wordCount all give different texts. */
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

/** One of the `--distinct` texts: they are numbered by word count, then by rank. */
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

/** The bytes of the text's words, each with the space before it. */
export function textLength(list: WordList, text: Uint32Array): number {
  let length = 0;
  for (let i = 1; i <= text[0]; i++) {
    const entry = text[i] + (i === 1 ? 0 : listLength(list));
    length += list.wordStarts[entry + 1] - list.wordStarts[entry];
  }
  return length;
}
