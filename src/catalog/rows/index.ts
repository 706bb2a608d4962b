// Tables and templates. docs/rows.md is their manual.
//
// Rows differ in length, yet any offset must find its row without making those before it. Take
// `--template '{{int(1,40)}}'`, and ask for offset 1,000,000.
//
// 1. A field's values fall into classes of one length each. Here 9 of the 40 values have one digit,
//    and 31 have two.
// 2. Each row takes its class from a card of an endless deck, which is so evenly mixed that the
//    cards of each class in any stretch can be counted by arithmetic (generate/deck.ts). A block of 256 rows
//    has 57 or 58 short ones, and so 710 or 711 bytes with its line ends.
// 3. That gives the start of any block at once. A search finds that block 1,407 starts at about
//    999,533, and so holds the offset (generate/render.ts).
// 4. Only that block is made. Its 256 cards are its hand. Each row takes one of them at random, and
//    draws a value of that class (generate/writer.ts). The bytes before the offset are skipped.
//
// To end at an exact size, the last rows get classes that add up to it (fit/closing.ts).
//
// The folders are the stages, in order:
//   syntax/    reads the typed text, such as `age:int(18,90)`, into calls
//   fields/    turns each call into the few kinds of part that both engines can write
//   layout/    puts the parts into a row of CSV, JSON, a workbook or a template
//   fit/       finds the rows that make an exact size
//   generate/  makes the bytes, as the addon's row_*.h files do

import type { Maker } from '../../content/content';
import { eolOf } from '../../content/modifiers';
import { sourceName } from '../../content/source';
import type { Steps } from '../../content/steps';
import { readLines } from '../../content/text-file';
import { builtInWords, readWords } from '../../content/words';
import { invalidContent, invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { excerpt } from '../../printable';
import { xlsx } from '../files/xlsx';
import { pathsOfLists, readLists } from './fields/lists';
import { areRowsPlainText, RowFitter, type RowsRecipe, rowsRecipe } from './fit/recipe';
import type { RowsFormat } from './generate/parts';
import { rowsRenderer } from './generate/render';
import type { RowShape, Supplies } from './layout/shape';
import { tableShape } from './layout/table-shape';
import { templateShape } from './layout/template-shape';
import { choices, modifiers, type RowOptions, TABLE_STYLES } from './options';
import { type Column, parseColumns, parseColumnsFile } from './syntax/columns';
import { Source } from './syntax/source';
import { parseField, refuseTooManyFields } from './syntax/syntax';

const PEOPLE = 'id:row, name:name, email:email, age:int(18,90), joined:date, active:bool';

const MEDIA_TYPES: Record<string, string> = {
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
  jsonl: 'application/x-ndjson',
  json: 'application/json',
  xlsx: xlsx.mime,
};

function* columnsOf({ columns: given = PEOPLE }: RowOptions): Steps<Column[]> {
  if (typeof given === 'string') return yield* parseColumns(option('columns'), given);
  if (given.length === 0 || given.some(([name]) => name === ''))
    throw invalidContent(
      msg`${option('columns')} needs columns with names.`,
      "Write it like { id: 'row', age: 'int(18,90)' }.",
    );
  const columns: Column[] = [];
  for (const [name, field] of given) {
    const call = yield* parseField(new Source(`The column ${excerpt(name)}`, field));
    columns.push({ name, call });
    refuseTooManyFields(columns.length, call);
  }
  return columns;
}

function* readText(path: string, options: RowOptions): Steps<Source> {
  const eol = eolOf(options);
  const lines = yield* readLines(path, eol, options);
  return new Source(sourceName(path), lines.toString('utf8', 0, lines.length - eol.length));
}

/** `file` is the text of the template's file, or of the columns'. */
function* shapeOf(
  options: RowOptions,
  file: Source | undefined,
  supplies: Supplies,
): Steps<RowShape> {
  const { template, templateFile } = options;
  if (template !== undefined) {
    return yield* templateShape(new Source(option('template'), template), options, supplies);
  }
  if (file && templateFile !== undefined) return yield* templateShape(file, options, supplies);
  const columns = yield* file ? parseColumnsFile(file.name, file.text) : columnsOf(options);
  return yield* tableShape(columns, options, supplies);
}

function* steps(options: RowOptions): Steps<RowsRecipe> {
  const path = options.templateFile ?? options.columnsFile;
  const file = path === undefined ? undefined : yield* readText(path, options);
  const own = options.words === undefined ? undefined : yield* readWords(options.words, options);
  const { lists, warnings } = yield* readLists(options.list, options);
  const shape = yield* shapeOf(options, file, {
    eol: eolOf(options),
    words: () => own ?? builtInWords(),
    hasOwnWords: own !== undefined,
    lists,
  });
  shape.warnings.push(...warnings);
  return { ...rowsRecipe(shape, options.tail), mime: shape.type && MEDIA_TYPES[shape.type] };
}

function prepare(options: RowOptions): Steps<RowsRecipe> {
  const { templateFile, columnsFile, words, list } = options;
  const paths = [templateFile, columnsFile, words, ...pathsOfLists(list)];
  const readsFile = paths.some((path) => path !== undefined);
  if (readsFile || options.encoding === undefined) return steps(options);
  throw invalidOption(
    msg`${option('encoding')} does not apply without a file to read.`,
    msg`It goes with ${option('templateFile')}, ${option('columnsFile')}, ${option('words')} and ${option('list')}.`,
  );
}

const maker: Maker<RowOptions, RowsRecipe, RowsFormat> = {
  kind: 'rows',
  prepare,
  fit: (recipe, size, seed) => new RowFitter(recipe, seed).fit(size),
  fitRows: (recipe, count, seed) => new RowFitter(recipe, seed).fitRows(count),
  fitPiece: (recipe, piece, seed) => RowFitter.forPiece(recipe, piece.first, seed).fitPiece(piece),
  nearest: (recipe, size, seed) => new RowFitter(recipe, seed).nearest(size),
  isPlainText: areRowsPlainText,
  renderer: rowsRenderer,
};

export const rows = {
  // By `typeof`, since a type that the compiler spells out loses the options' comments.
  choices: choices as typeof choices,
  modifiers: modifiers as typeof modifiers,
  types: { csv: ['csv'], tsv: ['tsv'], jsonl: ['jsonl', 'ndjson'], json: ['json'] },
  alsoMakes: ['xlsx'],
  typeTakes: ['seed', 'eol', 'tail', 'null', ...TABLE_STYLES] as const,
  maker,
};
