import { invalidContent } from '../errors';
import { excerpt } from '../printable';
import { BUILT_IN_WORDS } from './built-in-words';
import type { Ingredients } from './modifiers';
import { sourceName } from './source';
import { runWithoutFiles, type Steps } from './steps';
import { LF, readLines } from './text-file';

const LONGEST_WORD = 255;
const BYTES_BETWEEN_YIELDS = 256 << 10;
// Later scripts, and Georgian, have gained capitals in recent Unicode versions: with them the bytes
// would depend on the version of Node.
const HAS_SETTLED_CASE = /^[ -\u109f\u1100-\u1c7f\u1cc0-\u1fff]$/;

export interface WordList {
  /** Every word with a capital, then every word as given. Each starts with a space. */
  words: Uint8Array;
  /** Where each starts, and where the last ends. */
  wordStarts: Uint32Array;
}

function capitalised(word: string): string {
  const capital = word[0].toUpperCase();
  const isSettled = HAS_SETTLED_CASE.test(word[0]) && HAS_SETTLED_CASE.test(capital);
  return isSettled ? capital + word.slice(1) : word;
}

class Entries {
  readonly pieces: Buffer[] = [];
  readonly lengths: Uint16Array[] = [];

  add(words: string[]): void {
    this.pieces.push(Buffer.from(words.map((word) => ` ${word}`).join('')));
    this.lengths.push(Uint16Array.from(words, (word) => 1 + Buffer.byteLength(word)));
  }
}

function* tabulate(batches: Iterable<string[]>): Steps<WordList> {
  const capitals = new Entries();
  const plain = new Entries();
  let count = 0;
  for (const words of batches) {
    capitals.add(words.map(capitalised));
    plain.add(words);
    count += words.length;
    yield;
  }
  const wordStarts = new Uint32Array(2 * count + 1);
  let entry = 0;
  for (const lengths of [...capitals.lengths, ...plain.lengths]) {
    for (const length of lengths) {
      wordStarts[entry + 1] = wordStarts[entry] + length;
      entry++;
    }
  }
  return { words: Buffer.concat([...capitals.pieces, ...plain.pieces]), wordStarts };
}

function* batchesOf(lines: Buffer, path: string): Generator<string[]> {
  for (let start = 0, end = 0; start < lines.length; start = end) {
    end = lines.indexOf(LF, start + BYTES_BETWEEN_YIELDS) + 1 || lines.length;
    const words = lines
      .toString('utf8', start, end)
      .split('\n')
      .map((line) => line.trim())
      .filter((word) => word !== '');
    const long = words.find((word) => Buffer.byteLength(word) > LONGEST_WORD);
    if (long) {
      throw invalidContent(
        `${sourceName(path)} has a word past the limit of ${LONGEST_WORD} bytes: ${excerpt(long)}.`,
        'Put one word on each line.',
      );
    }
    yield words;
  }
}

let builtIn: WordList | undefined;

export function builtInWords(): WordList {
  builtIn ??= runWithoutFiles(tabulate([BUILT_IN_WORDS.trim().split(/\s+/)]));
  return builtIn;
}

export function* readWords(path: string, options: Ingredients): Steps<WordList> {
  const list = yield* tabulate(batchesOf(yield* readLines(path, Uint8Array.of(LF), options), path));
  if (list.words.length === 0) {
    throw invalidContent(`${sourceName(path)} is empty of words.`, 'Put one word on each line.');
  }
  return list;
}
