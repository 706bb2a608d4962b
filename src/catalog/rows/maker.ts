// Prepares a table or a template from its options, by running the stages that index.ts lists.
import type { Maker } from '../../content/content';
import { eolOf } from '../../content/modifiers';
import { sourceName } from '../../content/source';
import type { Steps } from '../../content/steps';
import { readLines } from '../../content/text-file';
import { builtInWords, readWords } from '../../content/words';
import { invalidContent } from '../../errors';
import { msg, option, type Text } from '../../messages';
import { excerpt } from '../../printable';
import { mimeOfType } from '../files/file-types';
import { FIELD_NAMES } from './fields/fields';
import { readLists } from './fields/lists';
import { areRowsPlainText, RowFitter, type RowsRecipe, rowsRecipe } from './fit/recipe';
import type { RowsFormat } from './generate/parts';
import { rowsRenderer } from './generate/render';
import type { RowShape, Supplies } from './layout/shape';
import { tableShape } from './layout/table-shape';
import { templateShape } from './layout/template-shape';
import { type RowOptions, types } from './options';
import { type Column, parseColumns, parseColumnsFile } from './syntax/columns';
import { Source } from './syntax/source';
import { parseField, refuseTooManyFields } from './syntax/syntax';

const PEOPLE = 'id:row, name:name, email:email, age:int(18,90), joined:date, active:bool';

function mediaTypeOf(type: string): string | undefined {
  const own: Record<string, { mime: string }> = types;
  return own[type]?.mime ?? mimeOfType(type);
}

function sourceOf(name: Text, text: string): Source {
  return new Source(name, text, FIELD_NAMES);
}

function* columnsOf({ columns: given = PEOPLE }: RowOptions): Steps<Column[]> {
  if (typeof given === 'string') return yield* parseColumns(sourceOf(option('columns'), given));
  if (given.length === 0 || given.some(([name]) => name === ''))
    throw invalidContent(
      msg`${option('columns')} needs columns with names.`,
      "Write it like { id: 'row', age: 'int(18,90)' }.",
    );
  const columns: Column[] = [];
  for (const [name, field] of given) {
    const call = yield* parseField(sourceOf(`The column ${excerpt(name)}`, field));
    columns.push({ name, call });
    refuseTooManyFields(columns.length, call);
  }
  return columns;
}

function* readText(path: string, options: RowOptions): Steps<Source> {
  const eol = eolOf(options);
  const lines = yield* readLines(path, eol, options);
  return sourceOf(sourceName(path), lines.toString('utf8', 0, lines.length - eol.length));
}

/** `file` is the text of the template's file, or of the columns'. */
function* shapeOf(
  options: RowOptions,
  file: Source | undefined,
  supplies: Supplies,
): Steps<RowShape> {
  const { template, templateFile } = options;
  if (template !== undefined) {
    return yield* templateShape(sourceOf(option('template'), template), options, supplies);
  }
  if (file && templateFile !== undefined) return yield* templateShape(file, options, supplies);
  const columns = yield* file ? parseColumnsFile(file) : columnsOf(options);
  return yield* tableShape(columns, options, supplies);
}

function* prepare(options: RowOptions): Steps<RowsRecipe> {
  const path = options.templateFile ?? options.columnsFile;
  const file = path === undefined ? undefined : yield* readText(path, options);
  const own = options.words === undefined ? undefined : yield* readWords(options.words, options);
  const lists = yield* readLists(options.list, options);
  const shape = yield* shapeOf(options, file, {
    eol: eolOf(options),
    words: () => own ?? builtInWords(),
    hasOwnWords: own !== undefined,
    lists,
  });
  return { ...rowsRecipe(shape, options.tail), mime: shape.type && mediaTypeOf(shape.type) };
}

export const maker: Maker<RowOptions, RowsRecipe, RowsFormat> = {
  prepare,
  fit: (recipe, size, seed) => new RowFitter(recipe, seed).fit(size),
  fitRows: (recipe, count, seed) => new RowFitter(recipe, seed).fitRows(count),
  fitPiece: (recipe, piece, seed) => RowFitter.forPiece(recipe, piece.first, seed).fitPiece(piece),
  nearest: (recipe, size, seed) => new RowFitter(recipe, seed).nearest(size),
  hasLines: ({ shape }) => !shape.sheet,
  isPlainText: areRowsPlainText,
  renderer: rowsRenderer,
};
