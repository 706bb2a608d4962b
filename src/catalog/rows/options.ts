// The options of tables and templates. Editors show the comment above each one to users.

import type { Ingredients } from '../../content/modifiers';
import { invalidOption } from '../../errors';
import { correctedBy, msg, option } from '../../messages';
import { excerpt } from '../../printable';
import {
  file,
  flag,
  isObject,
  type Option,
  oneOf,
  type Path,
  text,
  toPath,
  toText,
  wrongType,
} from '../../values/option';
import { choice } from '../definition';

const SHARED = ['seed', 'eol', 'tail', 'words', 'encoding', 'list', 'null'] as const;
const TABLE_STYLES = ['noHeader', 'delimiter', 'bom', 'noFormulaGuard'] as const;
const OF_TABLES = [...SHARED, ...TABLE_STYLES, 'type'] as const;
const OF_TEMPLATES = [...SHARED, 'header', 'footer', 'escapes', 'quote', 'separator'] as const;

const columns: Option<string | Record<string, string>, string | string[][]> = {
  placeholder: 'list',
  help: "a table, as in 'id:row, age:int(18,90)'",
  json: { type: ['string', 'object'], additionalProperties: { type: 'string' } },
  read(value, name) {
    if (typeof value === 'string') return toText(value, name);
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw wrongType(name, 'a string or an object', value);
    return Object.entries(value).map((entry) =>
      entry.map((each) => toText(each, `the column ${excerpt(entry[0])}`)),
    );
  },
};

const delimiter: Option<string> = {
  placeholder: 'char',
  help: "CSV: the character between values, such as ';'",
  read(value, name) {
    const typed = toText(value, name);
    if (/^[^"\r\n\p{L}\p{N}]$/u.test(typed)) return typed;
    throw invalidOption(
      msg`${option(name)} cannot be ${excerpt(typed)}.`,
      /^(\\t|`t|tab)$/i.test(typed)
        ? correctedBy(
            { delimiter: undefined, type: 'tsv' },
            msg`For tabs, use ${option('type', 'tsv')}.`,
          )
        : "Use one character that is not a double quote, line end, letter or digit, such as ';' or '|'.",
    );
  },
};

/** For each list's name, the path of its file or the entries themselves. */
export type ListSources = Map<string, string | string[]>;

/** Parses the command's form of the option, NAME=FILE. */
function nameAndFile(typed: unknown): [string, string] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(toText(typed, 'list')) ?? [];
  if (name) return [name, path];
  throw invalidOption(
    msg`Expected NAME=FILE for ${option('list')}, but received ${excerpt(String(typed))}.`,
    'Write it like cities=cities.txt, for the field list(cities).',
  );
}

function readLists(value: unknown, name: string): ListSources {
  if (!isObject(value)) throw wrongType(name, 'an object of paths or arrays', value);
  const sources: ListSources = new Map();
  const given = Array.isArray(value) ? value.map(nameAndFile) : Object.entries(value);
  for (const [list, source] of given) {
    const subject = `the list ${excerpt(list)}`;
    if (sources.has(list))
      throw invalidOption(`The list ${excerpt(list)} is given twice.`, 'Keep one.');
    const isInline = Array.isArray(source);
    sources.set(
      list,
      isInline ? source.map((each) => toText(each, subject)) : toPath(source, subject),
    );
  }
  return sources;
}

const list: Option<Record<string, Path | readonly string[]>, ListSources> = {
  placeholder: 'name=file',
  help: 'the values of the field list(name); repeatable',
  isRepeatable: true,
  json: {
    type: ['object', 'array'],
    additionalProperties: { type: ['string', 'array'], items: { type: 'string' } },
    items: { type: 'string' },
  },
  read: readLists,
  mapPaths(value, convert) {
    const lists = [...readLists(value, 'list')];
    return Object.fromEntries(
      lists.map(([name, source]) => [name, Array.isArray(source) ? source : convert(source)]),
    );
  },
};

export const choices = {
  /** The columns of a table: `'id:row, age:int(18,90)'`, or `{ id: 'row', age: 'int(18,90)' }`. */
  columns: choice(columns, ...OF_TABLES),
  /** A text file with the columns. In it, `#` starts a comment. */
  columnsFile: choice(file('the columns in a text file'), ...OF_TABLES),
  /** The text of each row, with `{{FIELD}}` for each value. */
  template: choice(text('text', "rows of text, as in '{{clock}} {{words}}'"), ...OF_TEMPLATES),
  /** A text file with the template. */
  templateFile: choice(file('a template in a text file'), ...OF_TEMPLATES),
};

export const modifiers = {
  /** Lines before a template's rows. */
  header: text('text', "lines before a template's rows"),
  /** Lines after a template's rows. */
  footer: text('text', "lines after a template's rows"),
  /** Quote and escape a template's values as literals of this language. */
  quote: oneOf(['json', 'sql', 'xml'], "quote a template's values for json, sql or xml"),
  /** Text that ends each row of a template except the last, before its line end. */
  separator: text('text', 'text after each row of a template but the last'),
  /** Leave out a table's line of column names. */
  noHeader: flag("leave out a table's line of column names"),
  /** The character between the values of a CSV. */
  delimiter,
  /** Start a CSV with the byte-order mark of UTF-8. */
  bom: flag('CSV: start with a byte-order mark, for Excel'),
  /** The text for a missing value in CSV, TSV and templates. */
  null: text('text', "the text for a missing value, such as '\\N'"),
  /** Do not put an apostrophe before a text that a spreadsheet would run as a formula. */
  noFormulaGuard: flag('CSV and TSV: no apostrophe before = + - @'),
  /** The lists for the field `list(NAME)`: for each name, a text file or an array of entries. */
  list,
};

export const types = {
  csv: { extensions: ['csv'], mime: 'text/csv' },
  tsv: { extensions: ['tsv'], mime: 'text/tab-separated-values' },
  jsonl: { extensions: ['jsonl', 'ndjson'], mime: 'application/x-ndjson' },
  json: { extensions: ['json'], mime: 'application/json' },
};

export const typeTakes = ['seed', 'eol', 'tail', 'null', ...TABLE_STYLES] as const;

export const alsoMakes = ['xlsx'];

export type RowOptions = Ingredients<typeof choices & typeof modifiers>;
