// Lays fields out as a table or a template.

import { invalidContent, invalidOption } from '../../errors';
import { msg, option, type Text } from '../../messages';
import { excerpt, grouped } from '../../printable';
import type { WordList } from '../words';
import type { Column } from './columns';
import { csv, type Dialect, json, tsv, verbatim } from './dialects';
import { FieldContext, type RowLimit } from './field-context';
import { warningsAboutFields } from './field-warnings';
import { partsOfField } from './fields';
import { extentOf, joined, LONGEST_ROW, type Part, type Piece } from './parts';
import type { Call } from './syntax';

const NOTHING = Buffer.alloc(0);

export const FORMS = ['csv', 'tsv', 'jsonl', 'json'] as const;
export type Form = (typeof FORMS)[number];

export interface RowShape {
  /** Absent for a template. */
  type?: Form;
  parts: Part[];
  head: Uint8Array;
  foot: Uint8Array;
  /** So many bytes at the end of the last row give way to any padding, and to `lastRowEnd`. */
  rowEnd: number;
  lastRowEnd: Uint8Array;
  /** Where spaces do no harm. `if asked` is after a row, and only under `--tail pad`. */
  padding: 'nowhere' | 'if asked' | 'after a row' | 'anywhere';
  warnings: Text[];
  limits: RowLimit[];
}

export interface Supplies {
  eol: Buffer;
  words(): WordList;
  hasOwnWords: boolean;
}

function shapeOfRow(row: Array<Piece | Call>, dialect: Dialect, supplies: Supplies): RowShape {
  const isCall = (piece: Piece | Call): piece is Call =>
    typeof piece === 'object' && 'args' in piece;
  const context = new FieldContext(dialect, supplies.words);
  const parts = joined(
    row.flatMap((piece) => (isCall(piece) ? partsOfField(piece, context) : [piece])),
  );
  const { most } = extentOf(parts);
  if (most > LONGEST_ROW)
    throw invalidContent(
      `A row could take ${grouped(most)} bytes, past the limit of 1 MiB.`,
      'Shorten its longest fields.',
    );
  if (supplies.hasOwnWords && !context.hasUsedWords)
    throw invalidOption(
      msg`${option('words')} does not apply to these fields.`,
      'It goes with the fields word and words.',
    );
  return {
    parts,
    head: NOTHING,
    foot: NOTHING,
    rowEnd: 0,
    lastRowEnd: NOTHING,
    padding: 'nowhere',
    warnings: warningsAboutFields(row.filter(isCall), dialect.missing === 'null'),
    limits: context.limits,
  };
}

function objectShape(columns: Column[], isArray: boolean, supplies: Supplies): RowShape {
  const { eol } = supplies;
  const dialect = json();
  const members = columns.flatMap(({ name, call }, i) => [
    i === 0 ? '{' : ',',
    dialect.value(name),
    ':',
    call,
  ]);
  if (!isArray) {
    return {
      ...shapeOfRow([...members, '}', eol], dialect, supplies),
      rowEnd: eol.length,
      lastRowEnd: eol,
      padding: 'after a row',
    };
  }
  const frame = { head: Buffer.from('['), foot: Buffer.from(`${eol}]${eol}`) };
  return {
    ...shapeOfRow([eol, ...members, '},'], dialect, supplies),
    ...frame,
    rowEnd: 1,
    padding: 'anywhere',
  };
}

export function tableShape(
  columns: Column[],
  form: Form,
  hasHeader: boolean,
  supplies: Supplies,
): RowShape {
  if (form === 'json' || form === 'jsonl') return objectShape(columns, form === 'json', supplies);
  const guarded: string[] = [];
  const dialect = form === 'csv' ? csv(guarded, columns.length === 1) : tsv(guarded);
  const separator = Buffer.from(form === 'csv' ? ',' : '\t');
  const line = <Cell>(cellOf: (column: Column) => Cell): Array<Cell | Buffer> =>
    columns.flatMap((column, i) => [
      cellOf(column),
      i < columns.length - 1 ? separator : supplies.eol,
    ]);
  const head = hasHeader ? Buffer.concat(line(({ name }) => dialect.value(name))) : NOTHING;
  const shape = shapeOfRow(
    line(({ call }) => call),
    dialect,
    supplies,
  );
  const warnings = guarded
    .slice(0, 1)
    .map(
      (text) =>
        msg`A spreadsheet would run ${excerpt(text)} as a formula, so such a text gets an apostrophe before it. ${option('template')} writes it as typed.`,
    );
  return { ...shape, head, warnings: [...shape.warnings, ...warnings] };
}

export function templateShape(
  pieces: Array<string | Call>,
  bytesOf: (text: string) => Uint8Array,
  supplies: Supplies,
): RowShape {
  const row = pieces.map((piece) => (typeof piece === 'string' ? bytesOf(piece) : piece));
  const { eol } = supplies;
  const shape = shapeOfRow([...row, eol], verbatim(bytesOf), supplies);
  return { ...shape, rowEnd: eol.length, lastRowEnd: eol, padding: 'if asked' };
}
