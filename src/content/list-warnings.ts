// A list has one value on each line, and nothing else. This file warns if a list looks like what a
// spreadsheet or a database exports, whose header, quotes and other columns would become values. It
// also warns of a list with all of its values on one line.

import { correctedInFile, type Text } from '../messages';
import { excerpt } from '../printable';
import { unlessMeant } from '../system/meant-paths';
import { sourceName } from './source';
import type { TextList } from './text-list';

/** The start of a list, and what is known about its file. */
interface Sample {
  lines: string[];
  /** The number of entries in the whole list. */
  count: number;
  /** Set if the file's extension is .csv or .tsv. */
  isTable: boolean;
  /** The list's name and its file's name, either of which a header may repeat. */
  names: string[];
}

/** A test for one kind of mistake. It returns the warning, or undefined if the list looks fine. */
type Doubt = (sample: Sample) => string | undefined;

const USUAL_HEADERS =
  /^(id|key|code|name|title|label|value|text|word|item|city|country|email|e-mail|column ?\d*|\w+_(id|name|code))s?$/i;
/** Matches Excel's `sep=;`, Windows PowerShell's `#TYPE`, a comment, or a fence of Markdown. */
const PREAMBLE = /^"?(sep=.|#TYPE |# |```)/;
const NUMBER = /^[+-]?\d[\d.,]*$/;
const DELIMITERS = [',', ';', '\t'];

const isQuoted = (line: string): boolean => /^\s*".*"\s*$/.test(line);
const withoutQuotes = (line: string): string => line.trim().replace(/^"(.*)"$/, '$1');

/** Makes "City" and "cities" equal. */
function stemOf(name: string): string {
  return name.toLowerCase().replace(/(ies|y|es|e|s)$/, '');
}

const oneEntry: Doubt = ({ lines, count }) => {
  if (count > 1) return undefined;
  return `has only one entry, ${excerpt(lines[0])}, so that is used every time. Put each entry on a line of its own.`;
};

const header: Doubt = ({ lines, isTable, names }) => {
  const [first, ...rest] = lines.map(withoutQuotes);
  if (rest.length === 0) return undefined;
  const repeatsName = first.length > 2 && names.some((name) => stemOf(name) === stemOf(first));
  const isOverNumbers = !NUMBER.test(first) && rest.every((line) => NUMBER.test(line));
  const isTableHeader = isTable && (USUAL_HEADERS.test(first) || isOverNumbers);
  if (!repeatsName && !isTableHeader && !PREAMBLE.test(first)) return undefined;
  return `starts with ${excerpt(lines[0])}, which looks like a header but becomes a value. Remove that line.`;
};

const columns: Doubt = ({ lines, count, isTable }) => {
  if (count === 1) return undefined;
  const outsideQuotes = lines.map((line) => line.replace(/"[^"]*"/g, ''));
  const delimiters = isTable ? DELIMITERS : ['\t'];
  const isOnEveryLine = (mark: string): boolean =>
    outsideQuotes.every((line) => line.includes(mark));
  if (!delimiters.some(isOnEveryLine)) return undefined;
  return `has several columns, but each whole line becomes one value, as in ${excerpt(lines[0])}. Save one column by itself.`;
};

const quotes: Doubt = ({ lines, isTable }) => {
  // In a CSV, a value with a line break in it closes its quotes on a later line.
  const quoted = lines.find((line) => line.trimStart().startsWith('"'));
  if (quoted === undefined || !(isTable || lines.every(isQuoted))) return undefined;
  return `has quotes that stay in its values, as in ${excerpt(quoted)}. Remove them: fastfill adds the quotes that the output needs.`;
};

const spaces: Doubt = ({ lines }) => {
  const spaced = lines.find((line) => line !== line.trim());
  if (spaced === undefined) return undefined;
  return `has spaces that stay round its values, as in ${excerpt(spaced)}. Remove them.`;
};

/**
 * Judges a list by its first batch of lines, so that a long one costs no more than a short one.
 * `name` is that of a --list. A list of words has none.
 */
export function warningsAboutList(list: TextList, path: string, name?: string): Text[] {
  let lines: string[] = [];
  // A batch may hold nothing but blank lines.
  for (lines of list.batches()) if (lines.length > 0) break;
  if (lines.length === 0) return [];
  const [, fileName = '', extension = ''] = /([^\\/.]*)(?:\.(\w+))?$/.exec(path) ?? [];
  // A list of words may well start with the word that its file is named after.
  const names = name === undefined ? [] : [name, fileName];
  const sample = { lines, count: list.count, isTable: /^[ct]sv$/i.test(extension), names };
  const found = [oneEntry, header, columns, quotes, spaces].flatMap((doubt) => doubt(sample) ?? []);
  if (found.length === 0) return [];
  const warning = unlessMeant(
    path,
    correctedInFile(`${sourceName(path)} ${found.join(' It also ')}`),
  );
  return warning ? [warning] : [];
}
