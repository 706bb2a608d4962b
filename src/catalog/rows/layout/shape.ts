// This folder arranges fields into rows of CSV, TSV, JSON, a workbook or a template. The result is
// a RowShape: the parts of one row, and the fixed text before and after all rows.

import type { Steps } from '../../../content/steps';
import { invalidContent, invalidOption } from '../../../errors';
import { msg, option, type Text } from '../../../messages';
import { excerpt, grouped } from '../../../printable';
import type { Dialect } from '../fields/dialects';
import { FieldContext, type RowLimit, type Vocabulary } from '../fields/field-context';
import { partsOfField } from '../fields/fields';
import { extentOf, joined, LONGEST_ROW, type Part, type Piece } from '../generate/parts';
import { warningsAboutFields } from '../syntax/field-warnings';
import type { Call } from '../syntax/syntax';

const NOTHING = Buffer.alloc(0);

export interface Sheet {
  columnNames: string[];
  hasHeader: boolean;
}

export interface RowShape {
  /** The file format, such as `csv`. A template has none. */
  type?: string;
  parts: Part[];
  head: Uint8Array;
  foot: Uint8Array;
  /**
   * The last `rowEnd` bytes of the last row, such as a comma, are replaced by any padding and
   * `lastRowEnd`.
   */
  rowEnd: number;
  lastRowEnd: Uint8Array;
  /**
   * Where spaces may be added to reach the size. `if asked` means after a row, but only with
   * `--tail pad`.
   */
  padding: 'nowhere' | 'if asked' | 'after a row' | 'anywhere';
  warnings: Text[];
  limits: RowLimit[];
  /** Set if the rows are the sheet of an XLSX workbook. */
  sheet?: Sheet;
}

export interface Supplies extends Vocabulary {
  eol: Buffer;
  hasOwnWords: boolean;
}

/** Returns the shape of rows that have nothing before, between or after them. */
export function plainShape(parts: Part[]): RowShape {
  return {
    parts,
    head: NOTHING,
    foot: NOTHING,
    rowEnd: 0,
    lastRowEnd: NOTHING,
    padding: 'nowhere',
    warnings: [],
    limits: [],
  };
}

function refuseUnused(contexts: FieldContext[], { hasOwnWords, lists }: Supplies): void {
  if (hasOwnWords && !contexts.some(({ hasUsedWords }) => hasUsedWords)) {
    throw invalidOption(
      msg`${option('words')} does not apply to these fields.`,
      'It goes with the fields word and words.',
    );
  }
  const isUsed = (name: string): boolean => contexts.some(({ usedLists }) => usedLists.has(name));
  const unused = [...lists.keys()].find((name) => !isUsed(name));
  if (unused === undefined) return;
  throw invalidOption(
    `No field uses the list ${excerpt(unused)}.`,
    'It goes with the field list(NAME).',
  );
}

export function* shapeOfRow(
  row: Array<Piece | Call>,
  dialect: Dialect,
  supplies: Supplies,
): Steps<RowShape> {
  const isCall = (piece: Piece | Call): piece is Call =>
    typeof piece === 'object' && 'args' in piece;
  const context = new FieldContext(dialect, supplies);
  const unquoted = dialect.unquoted && new FieldContext(dialect.unquoted, supplies);
  const contexts = unquoted ? [context, unquoted] : [context];
  const contextFor = (call: Call): FieldContext => {
    if (!call.unquoted) return context;
    if (unquoted) return unquoted;
    const remedy = msg`A table quotes its values as its format needs. This goes with ${option('template')} and ${option('quote')}.`;
    throw call.source.error(call.unquoted, 'a column cannot be unquoted', remedy);
  };
  const pieces: Piece[] = [];
  for (const piece of row) {
    if (isCall(piece)) pieces.push(...(yield* partsOfField(piece, contextFor(piece))));
    else pieces.push(piece);
  }
  const parts = joined(pieces);
  const { most } = extentOf(parts);
  if (most > LONGEST_ROW) {
    throw invalidContent(
      `A row could take ${grouped(most)} bytes, past the limit of 1 MiB.`,
      'Shorten its longest fields.',
    );
  }
  refuseUnused(contexts, supplies);
  return {
    ...plainShape(parts),
    warnings: warningsAboutFields(row.filter(isCall), dialect.isJson === true),
    limits: contexts.flatMap(({ limits }) => limits),
  };
}
