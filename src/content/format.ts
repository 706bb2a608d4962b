// Content as plain data, for either engine. docs/formats.md defines the bytes, which never change.

export interface PatternFormat {
  kind: 'pattern';
  bytes: Uint8Array;
  /** Takes the place of the content's last few bytes. */
  ending: Uint8Array;
}

export const RANDOM_BLOCK = 4096;

export interface RandomFormat {
  kind: 'random';
  /** Of each block; the rest are zero. */
  randomBytesPerBlock: number;
  duplicatesPer10000: number;
}

export interface AlphabetFormat {
  kind: 'randomText' | 'sequence';
  /** UTF-8. */
  alphabet: Uint8Array;
  /** 0 for random text without line ends. */
  width: number;
  eol: Uint8Array;
}

export interface WordList {
  /** Every word with a capital, then every word as given. Each starts with a space. */
  words: Uint8Array;
  /** Where each starts, and where the last ends. */
  wordStarts: Uint32Array;
}

export interface RecordsFormat extends WordList {
  kind: 'records';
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

export type Format = PatternFormat | RandomFormat | AlphabetFormat | RecordsFormat;

export interface Content {
  format: Format;
  size: number;
}

/** Fills `out` with the content from `offset` on. The range must lie within the content. */
export type Renderer = (offset: number, out: Uint8Array) => void;
