// Tables and templates. docs/rows.md is their manual.
//
// Rows differ in length, yet any offset must find its row without making those before it. Take
// `--template '{{int(1,40)}}'`, and ask for offset 1,000,000.
//
// 1. A field's values fall into classes of one length each. Here 9 of the 40 values have one digit,
//    and 31 have two.
// 2. Each row takes its class from a card of an endless deck, which is so evenly mixed that the
//    cards of each class in any stretch can be counted by arithmetic (deck.ts). A block of 256 rows
//    has 57 or 58 short ones, and so 710 or 711 bytes with its line ends.
// 3. That gives the start of any block at once. A search finds that block 1,407 starts at about
//    999,533, and so holds the offset (render.ts).
// 4. Only that block is made. Its 256 cards are its hand. Each row takes one of them at random, and
//    draws a value of that class (writer.ts). The bytes before the offset are skipped.
//
// To end at an exact size, the last rows get classes that add up to it (closing.ts).
import { invalidContent, invalidOption } from '../../errors';
import { msg, option, type Text } from '../../messages';
import { file, flag, type Option, text, toText, wrongType } from '../../options/values';
import { excerpt, shellWord } from '../../printable';
import { choice, type Maker } from '../content';
import { escapeWarnings, typedBytes } from '../escapes';
import { eolOf, type Ingredients } from '../modifiers';
import { sourceName } from '../source';
import { runWithoutFiles, type Steps } from '../steps';
import { readLines, strayEndOf } from '../text-file';
import { builtInWords, readWords, type WordList } from '../words';
import { type Column, parseColumns } from './columns';
import { FORMS, type RowShape, type Supplies, tableShape, templateShape } from './forms';
import type { RowsFormat } from './parts';
import { areRowsPlainText, RowFitter, type RowsRecipe, rowsRecipe } from './recipe';
import { rowsRenderer } from './render';
import { Source } from './source';
import { parseField, refuseTooManyFields } from './syntax';
import { parseTemplate } from './template';
import { warningsAboutFieldsInText } from './text-warnings';

const PEOPLE = 'id:row, name:name, email:email, age:int(18,90), joined:date, active:bool';
const SHARED = ['seed', 'eol', 'tail', 'words', 'encoding'] as const;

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

const choices = {
  /** A table: `'id:row, age:int(18,90)'`, or `{ id: 'row', age: 'int(18,90)' }`. */
  columns: choice(columns, ...SHARED, 'type', 'noHeader'),
  /** Text for each row, with `{{FIELD}}` for each value. */
  template: choice(
    text('text', "rows of text, as in '{{clock}} {{words}}'"),
    ...SHARED,
    'header',
    'footer',
    'escapes',
  ),
  /** A template in a text file. */
  templateFile: choice(file('a template in a text file'), ...SHARED, 'header', 'footer', 'escapes'),
};

const modifiers = {
  /** Lines before a template's rows. */
  header: text('text', "lines before a template's rows"),
  /** Lines after a template's rows. */
  footer: text('text', "lines after a template's rows"),
  /** CSV and TSV without their line of names. */
  noHeader: flag('CSV and TSV without their line of names'),
};

const types = {
  csv: ['csv'],
  tsv: ['tsv'],
  jsonl: ['jsonl', 'ndjson'],
  json: ['json'],
};

type Options = Ingredients<typeof choices & typeof modifiers>;

function columnsOf({ columns: given = PEOPLE }: Options): Column[] {
  if (typeof given === 'string') return parseColumns(option('columns'), given);
  if (given.length === 0 || given.some(([name]) => name === ''))
    throw invalidContent(
      msg`${option('columns')} needs columns with names.`,
      "Write it like { id: 'row', age: 'int(18,90)' }.",
    );
  return given.map(([name, field], index) => {
    const call = parseField(new Source(`The column ${excerpt(name)}`, field));
    refuseTooManyFields(index + 1, call);
    return { name, call };
  });
}

function tableOf(options: Options, supplies: Supplies): RowShape {
  const form = FORMS.find((each) => each === options.type) ?? 'csv';
  if (options.noHeader && form.startsWith('json'))
    throw invalidOption(
      msg`${option('noHeader')} does not apply to ${form}.`,
      'It goes with csv and tsv.',
    );
  const columns = columnsOf(options);
  const shape = tableShape(columns, form, !options.noHeader, supplies);
  const aboutName = columns.find(({ warning }) => warning)?.warning;
  return {
    ...shape,
    type: form,
    warnings: aboutName ? [aboutName, ...shape.warnings] : shape.warnings,
  };
}

function templateOf(source: Source, options: Options, supplies: Supplies): RowShape {
  const { header, footer, escapes } = options;
  if (source.text === '')
    throw invalidContent(
      msg`${option('template')} is empty.`,
      `Write it like ${shellWord('{{row}} {{words}}')}.`,
    );
  const flag = option(options.choice);
  const lines = (typed: string | undefined, name: Text): Buffer =>
    Buffer.concat(typed === undefined ? [] : [typedBytes(typed, name, escapes), supplies.eol]);
  const template = parseTemplate(source);
  const shape = templateShape(
    template.pieces,
    (typed) => typedBytes(typed, flag, escapes),
    supplies,
  );
  const warnings = [...template.warnings, ...shape.warnings];
  for (const name of ['template', 'header', 'footer'] as const) {
    const typed = options[name] ?? '';
    warnings.push(...escapeWarnings(typed, option(name), escapes));
    if (name !== 'template') warnings.push(...warningsAboutFieldsInText(typed, option(name)));
  }
  const stray = options.templateFile && strayEndOf(Buffer.from(`${source.text}\n`));
  if (stray) {
    warnings.push(
      msg`${source.name} ends in ${stray}, which follows every row. Remove that, or put it in {{"..."}} to mean it.`,
    );
  }
  return {
    ...shape,
    head: lines(header, option('header')),
    foot: lines(footer, option('footer')),
    warnings,
  };
}

function* steps(options: Options): Steps<RowsRecipe> {
  const { template, templateFile, words } = options;
  const eol = eolOf(options);
  let source = template === undefined ? undefined : new Source(option('template'), template);
  if (templateFile !== undefined) {
    const lines = yield* readLines(templateFile, eol, options);
    source = new Source(
      sourceName(templateFile),
      lines.toString('utf8', 0, lines.length - eol.length),
    );
  }
  const own: WordList | undefined =
    words === undefined ? undefined : yield* readWords(words, options);
  const supplies = { eol, words: () => own ?? builtInWords(), hasOwnWords: own !== undefined };
  return rowsRecipe(
    source ? templateOf(source, options, supplies) : tableOf(options, supplies),
    options.tail,
  );
}

function prepare(options: Options): RowsRecipe | Steps<RowsRecipe> {
  if ((options.templateFile ?? options.words) !== undefined) return steps(options);
  if (options.encoding !== undefined)
    throw invalidOption(
      msg`${option('encoding')} does not apply without a file to read.`,
      msg`It goes with ${option('templateFile')} and ${option('words')}.`,
    );
  return runWithoutFiles(steps(options));
}

const maker: Maker<Options, RowsRecipe, RowsFormat> = {
  kind: 'rows',
  prepare,
  fit: (recipe, size, seed) => new RowFitter(recipe, seed).fit(size),
  fitRows: (recipe, count, seed) => new RowFitter(recipe, seed).fitRows(count),
  nearest: (recipe, size, seed) => new RowFitter(recipe, seed).nearest(size),
  isPlainText: areRowsPlainText,
  renderer: rowsRenderer,
};

export const rows = {
  choices,
  modifiers,
  types,
  typeTakes: ['seed', 'eol', 'tail', 'noHeader'] as const,
  maker,
};
