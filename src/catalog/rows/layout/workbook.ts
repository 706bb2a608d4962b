// Arranges a table as an XLSX workbook. The sheet is the last entry of a ZIP and is not compressed,
// so its rows can be the content's body, with the rest of the archive as head and tail.

import type { Fitted } from '../../../content/content';
import type { Steps } from '../../../content/steps';
import { invalidOption, invalidSize } from '../../../errors';
import { msg, option } from '../../../messages';
import { grouped } from '../../../printable';
import { join } from '../../files/binary';
import { officeTexts, relationships } from '../../files/office';
import { SPREADSHEET, workbookXml } from '../../files/xlsx';
import { aroundLastEntry, storedTexts } from '../../files/zip';
import { CRC_BEFORE_NAME, SEE_ZIP64 } from '../../files/zip-records';
import { type Dialect, dialectOf, escapeXml } from '../fields/dialects';
import { Op, only, type Part, part, type RowsFormat } from '../generate/parts';
import type { RowOptions } from '../options';
import type { Column } from '../syntax/columns';
import { type RowShape, type Sheet, type Supplies, shapeOfRow } from './shape';
import { warningsAboutCells } from './spreadsheet-warnings';

const MOST_ROWS = 1_048_576;
const SHEET = 'xl/worksheets/sheet1.xml';
const COLUMN_WIDTH = 22;
/**
 * The dimension is padded to its longest form, so that the head has the same length for any number
 * of rows.
 */
const DIMENSION_LENGTH = '<dimension ref="A1:XFD1048576"'.length;
const SHEET_END = '</sheetData></worksheet>';

/** The workbook's styles. Its cell formats are, in order: plain, date, date with time, and bold. */
const STYLES =
  `<styleSheet ${SPREADSHEET}><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>` +
  '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>' +
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>' +
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills count="2"><fill><patternFill patternType="none"/></fill>' +
  '<fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>' +
  '<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>' +
  '<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>' +
  '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';
const STYLE_OF = { date: ' s="1"', time: ' s="2"', heading: ' s="3"' };

/** The dialect of a sheet's cells. A value continues the cell's opening tag, after `<c r="A1"`. */
function cells(): Dialect {
  const marksOfValue = (attribute: string): [string, string] => [`${attribute}><v>`, '</v></c>'];
  const [beforeBoolean, afterBoolean] = marksOfValue(' t="b"');
  const spaces = (text: string): string => (/^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '');
  return dialectOf({
    missing: '/>',
    // Text needs no formula guard here, because a spreadsheet never runs an inline string.
    marksFor: (text) => [` t="inlineStr"><is><t${spaces(text)}>`, '</t></is></c>'],
    escape: escapeXml,
    numberMarks: marksOfValue(''),
    booleans: [`${beforeBoolean}1${afterBoolean}`, `${beforeBoolean}0${afterBoolean}`],
    serialMarks: { date: marksOfValue(STYLE_OF.date), time: marksOfValue(STYLE_OF.time) },
  });
}

/** Returns the name of a column: A, B, ... Z, AA, AB and so on. */
function columnLetters(index: number): string {
  const last = String.fromCharCode('A'.charCodeAt(0) + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

function sheetStart(names: string[], hasHeader: boolean, rows: number): Buffer {
  const lastRow = Math.max(1, rows + (hasHeader ? 1 : 0));
  const dimension = `<dimension ref="A1:${columnLetters(names.length - 1)}${lastRow}"`;
  const headings = names.map(
    (name, i) => `<c r="${columnLetters(i)}1"${STYLE_OF.heading}${cells().value(name)}`,
  );
  return Buffer.from(
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet ${SPREADSHEET}>` +
      `${dimension.padEnd(DIMENSION_LENGTH)}/>` +
      `<cols><col min="1" max="${names.length}" width="${COLUMN_WIDTH}" customWidth="1"/></cols>` +
      `<sheetData>${hasHeader ? `<row r="1">${headings.join('')}</row>` : ''}`,
  );
}

/**
 * Builds the archive's bytes before and after a sheet of this length. The sheet's CRC is left as 0.
 */
function aroundSheet(length: number): ReturnType<typeof aroundLastEntry> {
  const texts = officeTexts([
    { name: 'xl/workbook.xml', type: 'spreadsheetml.sheet.main', xml: workbookXml('Sheet1') },
    { name: 'xl/styles.xml', type: 'spreadsheetml.styles', xml: STYLES },
    {
      name: 'xl/sharedStrings.xml',
      type: 'spreadsheetml.sharedStrings',
      xml: `<sst ${SPREADSHEET}/>`,
    },
    {
      name: 'xl/_rels/workbook.xml.rels',
      xml: relationships({
        worksheet: 'worksheets/sheet1.xml',
        styles: 'styles.xml',
        sharedStrings: 'sharedStrings.xml',
      }),
    },
    { name: SHEET, type: 'spreadsheetml.worksheet' },
  ]);
  return aroundLastEntry(storedTexts(texts), { name: SHEET, length, crc: 0, isZip64: false });
}

export function* sheetShape(
  columns: Column[],
  options: RowOptions,
  supplies: Supplies,
): Steps<RowShape> {
  if (options.tail === 'cut') {
    throw invalidOption(
      msg`${option('tail', 'cut')} does not apply to xlsx, which it would break.`,
    );
  }
  const hasHeader = !options.noHeader;
  const number = part(Op.Row, only(1, hasHeader ? 2 : 1), { restarts: true });
  const row = columns.flatMap(({ call }, i) => [`<c r="${columnLetters(i)}`, number, '"', call]);
  const shape = yield* shapeOfRow(['<row r="', number, '">', ...row, '</row>'], cells(), supplies);
  shape.warnings.push(...(yield* warningsAboutCells(columns, true, supplies)));
  const columnNames = columns.map(({ name }) => name);
  // The head and foot are placeholders of the right length. `asWorkbook` builds the real ones.
  const zip = aroundSheet(0);
  const head = join(zip.head, sheetStart(columnNames, hasHeader, 0));
  const foot = join(SHEET_END, zip.tail);
  return { ...shape, head, foot, padding: 'anywhere', sheet: { columnNames, hasHeader } };
}

/** Renumbers the sheet's rows for a piece of --split that starts at this row of the table. */
export function formatOfSheet(format: RowsFormat, first: number): RowsFormat {
  const renumbered = (own: Part): Part =>
    own.restarts ? { ...own, lows: [own.lows[0] - first] } : own;
  return { ...format, parts: format.parts.map(renumbered) };
}

function refuseOversized({ rows = 0, size }: Fitted, mostRows: number): void {
  const remedy = msg`Choose a smaller size, or make several workbooks with a size in rows and ${option('split', '1000000rows')}.`;
  if (rows > mostRows) {
    const cause = `A sheet holds ${grouped(mostRows)} rows, and this would take ${grouped(rows)}.`;
    throw invalidSize(cause, remedy);
  }
  if (size >= SEE_ZIP64) throw invalidSize('A workbook of rows must be under 4 GiB.', remedy);
}

/**
 * Completes a fitted workbook, by writing its number of rows and its sheet's length into the head
 * and tail.
 */
export function asWorkbook(
  file: Fitted & { tail: Uint8Array },
  shape: RowShape,
  sheet: Sheet,
): Fitted {
  const { foot } = shape;
  const { columnNames, hasHeader } = sheet;
  refuseOversized(file, MOST_ROWS - (hasHeader ? 1 : 0));
  const start = sheetStart(columnNames, hasHeader, file.rows ?? 0);
  const from = shape.head.length - start.length;
  const to = file.size - (foot.length - SHEET_END.length);
  const zip = aroundSheet(to - from);
  const lastRows = file.tail.subarray(0, -foot.length);
  const places = [
    from - SHEET.length - CRC_BEFORE_NAME.local,
    to + join(zip.tail).lastIndexOf(SHEET) - CRC_BEFORE_NAME.central,
  ];
  return {
    ...file,
    head: join(zip.head, start),
    tail: join(lastRows, SHEET_END, zip.tail),
    openChecksum: { from, to, places },
  };
}
