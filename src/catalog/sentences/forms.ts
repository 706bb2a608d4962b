// Builds the forms that a sentence can have. Each is a list of pieces, like a row of a template.
import type { Steps } from '../../content/steps';
import type { TextList } from '../../content/text-list';
import { capitalised } from '../../content/words';
import { plainTable, tableOfList } from '../rows/fields/tables';
import { extentOf, type Piece, repeated } from '../rows/generate/parts';
import * as phrases from './phrases';

const LONGEST_LINE = 99;
const MOST_WORDS = 12;
const LONGEST_LINE_END = 2;

export interface Grammar {
  /** The forms, from the longest to the shortest. A file uses the first that can fill it exactly. */
  forms: Piece[][];
  /** A file that is too small for any sentence holds the start of this text. */
  fragment: string;
}

function listed(text: string): string[] {
  return text.trim().split(/,\s/);
}

/** Joins every first with every second. One table of pairs is generated faster than two tables. */
function pairs(firsts: string[], seconds: string[]): string[] {
  return firsts.flatMap((first) => seconds.map((second) => `${first} ${second}`));
}

function withArticle(quality: string): string {
  return /^(?!use)[aeiou]/.test(quality) ? `an ${quality}` : `a ${quality}`;
}

export function builtInGrammar(): Grammar {
  const subjects = plainTable(pairs(listed(phrases.TRAITS), listed(phrases.PEOPLE)));
  const things = pairs(listed(phrases.QUALITIES).map(withArticle), listed(phrases.THINGS));
  const endings = pairs(listed(phrases.LOCATIONS), listed(phrases.TIMES));
  const predicate = [listed(phrases.ACTIONS), things, endings].flatMap((entries) => [
    ' ',
    plainTable(entries),
  ]);
  const remarks = listed(phrases.REMARKS);
  return {
    forms: [
      ['The ', subjects, ...predicate, '.'],
      ['The ', subjects, ' ', plainTable(listed(phrases.SHORT_ACTIONS)), '.'],
      [plainTable(remarks)],
    ],
    fragment: remarks[0],
  };
}

/** Makes sentences of the user's words, with as many words as are sure to fit on a line. */
export function* grammarOfWords(words: TextList): Steps<Grammar> {
  const first = yield* tableOfList(words, (word) => Buffer.from(capitalised(word)));
  const later = yield* tableOfList(words, (word) => Buffer.from(word));
  const { least: shortest, most: longest } = extentOf([later]);
  // The last line may get spaces at its end, but fewer than another line of one word would take.
  const room = LONGEST_LINE - (shortest + '.'.length + LONGEST_LINE_END);
  const most = Math.max(1, Math.min(MOST_WORDS, Math.floor(room / (longest + ' '.length))));
  const form = (fewest: number): Piece[] => {
    const more = most > 1 ? [repeated(fewest - 1, most - 1, [' ', later])] : [];
    return [first, ...more, '.'];
  };
  // A table is sorted by length, so its text starts with its shortest word.
  const fragment = Buffer.from(first.text.subarray(0, first.amounts[0])).toString();
  return { forms: [form(Math.ceil(most / 2)), form(1)], fragment };
}
