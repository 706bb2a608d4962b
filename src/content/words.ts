import { invalidContent } from '../errors';
import { excerpt, grouped } from '../printable';
import { BUILT_IN_WORDS } from './built-in-words';
import { warningsAboutList } from './list-warnings';
import type { Ingredients } from './modifiers';
import { sourceName } from './source';
import type { Steps } from './steps';
import { LF, readLines } from './text-file';
import { listOf, listOfLines, type TextList } from './text-list';

const LONGEST_WORD = 255;
/** An input file of the largest allowed size has room for about this many different words. */
const MOST_WORDS = 50_000_000;
// The characters whose capitals are the same in every Unicode version. Georgian and the scripts
// after U+1FFF gained capitals recently, so capitalising them would make the bytes depend on the
// version of Node.
const HAS_SETTLED_CASE = /^[ -\u109f\u1100-\u1c7f\u1cc0-\u1fff]$/;

export interface WordList {
  /** All words capitalised, followed by all words as given. A space comes before each word. */
  words: Uint8Array;
  /** The offset of each word in `words`, followed by the total length. */
  wordStarts: Uint32Array;
}

export function capitalised(word: string): string {
  const capital = word[0].toUpperCase();
  const isSettled = HAS_SETTLED_CASE.test(word[0]) && HAS_SETTLED_CASE.test(capital);
  return isSettled ? capital + word.slice(1) : word;
}

/** Packs a list of words into the table that --records uses. */
export function* tabulateWords(list: TextList): Steps<WordList> {
  const wordStarts = new Uint32Array(2 * list.count + 1);
  const pieces: Buffer[] = [];
  let entry = 0;
  for (const spell of [capitalised, (word: string): string => word]) {
    for (const batch of list.batches()) {
      const words = batch.map((word) => ` ${spell(word)}`);
      for (const word of words) {
        wordStarts[entry + 1] = wordStarts[entry] + Buffer.byteLength(word);
        entry++;
      }
      pieces.push(Buffer.from(words.join('')));
      yield;
    }
  }
  return { words: Buffer.concat(pieces), wordStarts };
}

let builtIn: TextList | undefined;

export function builtInWords(): TextList {
  builtIn ??= listOf(BUILT_IN_WORDS.trim().split(/\s+/));
  return builtIn;
}

function isTooLong(line: string): boolean {
  // One UTF-16 code unit takes at most three bytes in UTF-8, so short lines need no counting.
  return 3 * line.length > LONGEST_WORD && Buffer.byteLength(line.trim()) > LONGEST_WORD;
}

export function* readWords(path: string, options: Ingredients): Steps<TextList> {
  const name = sourceName(path);
  const remedy = 'Put one word on each line.';
  const lines = yield* readLines(path, Uint8Array.of(LF), options);
  const list = yield* listOfLines(lines, (batch, count) => {
    if (count > MOST_WORDS) {
      throw invalidContent(
        `${name} is past the limit of ${grouped(MOST_WORDS)} words.`,
        'Use fewer.',
      );
    }
    const long = batch.find(isTooLong)?.trim();
    if (long === undefined) return;
    const cause = `${name} has a word past the limit of ${LONGEST_WORD} bytes: ${excerpt(long)}.`;
    throw invalidContent(cause, remedy);
  });
  if (list.count === 0) throw invalidContent(`${name} is empty, or holds only spaces.`, remedy);
  const words = {
    count: list.count,
    *batches(): Iterable<string[]> {
      for (const batch of list.batches()) yield batch.map((line) => line.trim());
    },
  };
  for (const warning of warningsAboutList(words, path)) options.warn?.(warning);
  return words;
}
