// Arranges columns as CSV, TSV, JSON or a workbook.

import type { Steps } from '../../../content/steps';
import { invalidOption } from '../../../errors';
import { correctedBy, enable, msg, option } from '../../../messages';
import { excerpt } from '../../../printable';
import { csv, isFormula, json, type TableStyle, tsv } from '../fields/dialects';
import type { RowOptions } from '../options';
import type { Column } from '../syntax/columns';
import { type RowShape, type Supplies, shapeOfRow } from './shape';
import { warningsAboutCells } from './spreadsheet-warnings';
import { sheetShape } from './workbook';

const BYTE_ORDER_MARK = '\ufeff';

/** For each option, the types that it applies to. */
const TYPES_OF_MODIFIERS = {
  noHeader: ['csv', 'tsv', 'xlsx'],
  delimiter: ['csv'],
  bom: ['csv'],
  null: ['csv', 'tsv'],
  noFormulaGuard: ['csv', 'tsv'],
  eol: ['csv', 'tsv', 'json', 'jsonl'],
};

function refuseStrayModifiers(options: RowOptions, type: string): void {
  for (const [name, types] of Object.entries(TYPES_OF_MODIFIERS)) {
    if (!(name in options) || types.includes(type)) continue;
    throw invalidOption(
      msg`${option(name)} does not apply to ${type}.`,
      `It goes with ${types.join(', ').replace(/, (?=\w+$)/, ' and ')}.`,
    );
  }
}

function* objectShape(columns: Column[], isArray: boolean, supplies: Supplies): Steps<RowShape> {
  const { eol } = supplies;
  const dialect = json();
  const members = columns.flatMap(({ name, call }, i) => [
    i === 0 ? '{' : ',',
    dialect.value(name),
    ':',
    call,
  ]);
  if (!isArray) {
    const shape = yield* shapeOfRow([...members, '}', eol], dialect, supplies);
    return { ...shape, rowEnd: eol.length, lastRowEnd: eol, padding: 'after a row' };
  }
  const shape = yield* shapeOfRow([eol, ...members, '},'], dialect, supplies);
  const frame = { head: Buffer.from('['), foot: Buffer.from(`${eol}]${eol}`) };
  return { ...shape, ...frame, rowEnd: 1, padding: 'anywhere' };
}

function refuseUnreadableNull(missing: string | undefined, delimiter: string): void {
  if (missing === undefined || !(missing.includes(delimiter) || /["\r\n]/.test(missing))) return;
  throw invalidOption(
    msg`${option('null')} ${excerpt(missing)} would break the rows, since it is never quoted.`,
    'Use a text without the delimiter, a double quote or a line end.',
  );
}

function* delimitedShape(
  columns: Column[],
  isTsv: boolean,
  options: RowOptions,
  supplies: Supplies,
): Steps<RowShape> {
  const delimiter = isTsv ? '\t' : (options.delimiter ?? ',');
  refuseUnreadableNull(options.null, delimiter);
  const guarded: TableStyle['guarded'] = options.noFormulaGuard ? undefined : {};
  const style = { delimiter, missing: options.null, isLoneColumn: columns.length === 1, guarded };
  const dialect = isTsv ? tsv(style) : csv(style);
  const line = <Cell>(cellOf: (column: Column) => Cell): Array<Cell | Buffer> =>
    columns.flatMap((column, i) => [
      cellOf(column),
      i < columns.length - 1 ? Buffer.from(delimiter) : supplies.eol,
    ]);
  const names = options.noHeader ? [] : line(({ name }) => dialect.value(name));
  const head = Buffer.concat([Buffer.from(options.bom ? BYTE_ORDER_MARK : ''), ...names]);
  const calls = line(({ call }) => call);
  const shape = yield* shapeOfRow(calls, dialect, supplies);
  if (guarded?.first !== undefined) {
    shape.warnings.push(
      correctedBy(
        { noFormulaGuard: true },
        msg`A spreadsheet would run ${excerpt(guarded.first)} as a formula, so such a text gets an apostrophe before it. ${enable('noFormulaGuard')} writes it as typed.`,
      ),
    );
  }
  if (guarded && isFormula(options.null ?? '')) {
    shape.warnings.push(
      correctedBy(
        { noFormulaGuard: true },
        msg`${option('null')} ${excerpt(options.null ?? '')} is written as it is, and a spreadsheet would run it as a formula. Choose another text, or pass ${enable('noFormulaGuard')} if you mean it.`,
      ),
    );
  }
  // A byte-order mark shows that the table is meant for Excel.
  if (guarded && options.bom) {
    shape.warnings.push(...(yield* warningsAboutCells(columns, false, supplies)));
  }
  return { ...shape, head };
}

function* shapeOfType(
  type: string,
  columns: Column[],
  options: RowOptions,
  supplies: Supplies,
): Steps<RowShape> {
  if (type === 'xlsx') return yield* sheetShape(columns, options, supplies);
  if (type === 'json' || type === 'jsonl')
    return yield* objectShape(columns, type === 'json', supplies);
  return yield* delimitedShape(columns, type === 'tsv', options, supplies);
}

export function* tableShape(
  columns: Column[],
  options: RowOptions,
  supplies: Supplies,
): Steps<RowShape> {
  const { type = 'csv' } = options;
  refuseStrayModifiers(options, type);
  const shape = yield* shapeOfType(type, columns, options, supplies);
  const aboutName = columns.find(({ warning }) => warning)?.warning;
  return { ...shape, type, warnings: aboutName ? [aboutName, ...shape.warnings] : shape.warnings };
}
