// Lays fields out as a table or a template.
import { invalidContent, invalidOption } from '../../errors';
import { excerpt, grouped } from '../../printable';
import type { WordList } from '../words';
import { csv, type Dialect, json, tsv, verbatim } from './dialects';
import { lowerField } from './fields';
import { Lowering } from './lowering';
import { extentOf, joined, LONGEST_ROW, type Part, type Piece } from './parts';
import type { Call, Column } from './syntax';

const MOST_FIELDS = 1000;
const NOTHING = Buffer.alloc(0);

export type Form = 'csv' | 'tsv' | 'jsonl' | 'json';

export interface Sheet {
  parts: Part[];
  head: Uint8Array;
  foot: Uint8Array;
  /** So many bytes at the end of the last row give way to any padding, and to `lastRowEnd`. */
  rowEnd: number;
  lastRowEnd: Uint8Array;
  /** Where spaces do no harm. */
  padding: 'nowhere' | 'after a row' | 'anywhere';
  warnings: string[];
  refuseTooMany(rows: number): void;
}

export interface Supplies {
  eol: Buffer;
  words(): WordList;
  hasOwnWords: boolean;
}

function sheetOf(row: Array<Piece | Call>, dialect: Dialect, supplies: Supplies): Sheet {
  const isCall = (piece: Piece | Call): piece is Call =>
    typeof piece === 'object' && 'args' in piece;
  const surplus = row.filter(isCall)[MOST_FIELDS];
  if (surplus)
    throw surplus.source.error(
      surplus,
      `this is past the limit of ${grouped(MOST_FIELDS)} fields`,
      'Use fewer.',
    );
  const lowering = new Lowering(dialect, supplies.words);
  const parts = joined(
    row.flatMap((piece) => (isCall(piece) ? lowerField(piece, lowering) : [piece])),
  );
  const { most } = extentOf(parts);
  if (most > LONGEST_ROW)
    throw invalidContent(
      `A row could take ${grouped(most)} bytes, past the limit of 1 MiB.`,
      'Shorten its longest fields.',
    );
  if (supplies.hasOwnWords && !lowering.hasUsedWords)
    throw invalidOption(
      '--words does not apply to these fields.',
      'It goes with the fields word and words.',
    );
  const refuseTooMany = (rows: number): void => {
    const passed = lowering.limits.find((limit) => rows > limit.rows);
    if (passed) throw passed.error();
  };
  return {
    parts,
    head: NOTHING,
    foot: NOTHING,
    rowEnd: 0,
    lastRowEnd: NOTHING,
    padding: 'nowhere',
    warnings: [],
    refuseTooMany,
  };
}

function objectSheet(columns: Column[], isArray: boolean, supplies: Supplies): Sheet {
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
      ...sheetOf([...members, '}', eol], dialect, supplies),
      rowEnd: eol.length,
      lastRowEnd: eol,
      padding: 'after a row',
    };
  }
  const frame = { head: Buffer.from('['), foot: Buffer.from(`${eol}]${eol}`) };
  return {
    ...sheetOf([eol, ...members, '},'], dialect, supplies),
    ...frame,
    rowEnd: 1,
    padding: 'anywhere',
  };
}

export function tableSheet(
  columns: Column[],
  form: Form,
  hasHeader: boolean,
  supplies: Supplies,
): Sheet {
  if (form === 'json' || form === 'jsonl') return objectSheet(columns, form === 'json', supplies);
  const guarded: string[] = [];
  const dialect = form === 'csv' ? csv(guarded, columns.length === 1) : tsv(guarded);
  const separator = Buffer.from(form === 'csv' ? ',' : '\t');
  const line = <Cell>(cellOf: (column: Column) => Cell): Array<Cell | Buffer> =>
    columns.flatMap((column, i) => [
      cellOf(column),
      i < columns.length - 1 ? separator : supplies.eol,
    ]);
  const head = hasHeader ? Buffer.concat(line(({ name }) => dialect.value(name))) : NOTHING;
  const sheet = sheetOf(
    line(({ call }) => call),
    dialect,
    supplies,
  );
  const warnings = guarded
    .slice(0, 1)
    .map(
      (text) =>
        `A spreadsheet would run ${excerpt(text)} as a formula, so such a text gets an apostrophe before it. --template writes it as typed.`,
    );
  return { ...sheet, head, warnings };
}

export function templateSheet(
  pieces: Array<string | Call>,
  bytesOf: (text: string) => Uint8Array,
  supplies: Supplies,
): Sheet {
  const row = pieces.map((piece) => (typeof piece === 'string' ? bytesOf(piece) : piece));
  return sheetOf([...row, supplies.eol], verbatim(bytesOf), supplies);
}
