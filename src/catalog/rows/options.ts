// The options of tables and templates. A comment here is what an editor shows.

import { choice } from '../../content/content';
import type { Ingredients } from '../../content/modifiers';
import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { file, flag, type Option, oneOf, text, toText, wrongType } from '../../options/values';
import { excerpt } from '../../printable';
import { listOption } from './fields/lists';

const SHARED = ['seed', 'eol', 'tail', 'words', 'encoding', 'list', 'null'] as const;
export const TABLE_STYLES = ['noHeader', 'delimiter', 'bom', 'noFormulaGuard'] as const;
const OF_TABLES = [...SHARED, ...TABLE_STYLES, 'type'] as const;
const OF_TEMPLATES = [...SHARED, 'header', 'footer', 'escapes', 'quote', 'separator'] as const;

const columns: Option<string | Record<string, string>, string | string[][]> = {
  placeholder: 'list',
  help: "a table, as in 'id:row, age:int(18,90)'",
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
  help: "CSV: between the values, as in ';'",
  read(value, name) {
    const typed = toText(value, name);
    if (/^[^"\r\n\p{L}\p{N}]$/u.test(typed)) return typed;
    throw invalidOption(
      msg`${option(name)} cannot be ${excerpt(typed)}.`,
      /^(\\t|`t|tab)$/i.test(typed)
        ? msg`For tabs, use ${option('type', 'tsv')}.`
        : "Use one character that is no double quote, line end, letter or digit, such as ';' or '|'.",
    );
  },
};

export const choices = {
  /** A table: `'id:row, age:int(18,90)'`, or `{ id: 'row', age: 'int(18,90)' }`. */
  columns: choice(columns, ...OF_TABLES),
  /** The columns in a text file, where `#` starts a comment. */
  columnsFile: choice(file('the columns in a text file'), ...OF_TABLES),
  /** Text for each row, with `{{FIELD}}` for each value. */
  template: choice(text('text', "rows of text, as in '{{clock}} {{words}}'"), ...OF_TEMPLATES),
  /** A template in a text file. */
  templateFile: choice(file('a template in a text file'), ...OF_TEMPLATES),
};

export const modifiers = {
  /** Lines before a template's rows. */
  header: text('text', "lines before a template's rows"),
  /** Lines after a template's rows. */
  footer: text('text', "lines after a template's rows"),
  /** A template's values become literals of this language. */
  quote: oneOf(['json', 'sql', 'xml'], "a template's values as json, sql or xml"),
  /** Ends each row of a template but the last, before its line end. */
  separator: text('text', "after each of a template's rows but the last"),
  /** A table without its line of names. */
  noHeader: flag('a table without its line of names'),
  /** Between the values of a CSV. */
  delimiter,
  /** Start a CSV with the byte-order mark of UTF-8. */
  bom: flag('CSV: start with a byte-order mark, for Excel'),
  /** What stands for a missing value in CSV, TSV and templates. */
  null: text('text', "for a missing value, as in '\\N'"),
  /** No apostrophe before a text that a spreadsheet would run. */
  noFormulaGuard: flag('CSV and TSV: no apostrophe before = + - @'),
  /** For the field `list(NAME)`: by name, a text file or the entries. */
  list: listOption,
};

export type RowOptions = Ingredients<typeof choices & typeof modifiers>;
