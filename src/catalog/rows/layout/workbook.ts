// A table as an XLSX workbook. Its sheet is the last entry of a ZIP, stored, with the rows as the body.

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
import { type RowShape, type Supplies, shapeOfRow } from './shape';

const MOST_ROWS = 1_048_576;
const SHEET = 'xl/worksheets/sheet1.xml';
const COLUMN_WIDTH = 22;
/** Room for the longest, so that the head's length is the same for any number of rows. */
const DIMENSION_LENGTH = '<dimension ref="A1:XFD1048576"'.length;
const SHEET_END = '</sheetData></worksheet>';

/** Its cell formats are, in order: plain, a date, a time, and bold. */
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

/** Each value goes on from a cell's opening tag, just after its reference. */
function cells(): Dialect {
  const marksOfValue = (attribute: string): [string, string] => [`${attribute}><v>`, '</v></c>'];
  const [beforeBoolean, afterBoolean] = marksOfValue(' t="b"');
  const spaces = (text: string): string => (/^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '');
  return dialectOf({
    missing: '/>',
    // An inline string is never a formula.
    marksFor: (text) => [` t="inlineStr"><is><t${spaces(text)}>`, '</t></is></c>'],
    escape: escapeXml,
    numberMarks: marksOfValue(''),
    booleans: [`${beforeBoolean}1${afterBoolean}`, `${beforeBoolean}0${afterBoolean}`],
    serialMarks: { date: marksOfValue(STYLE_OF.date), time: marksOfValue(STYLE_OF.time) },
  });
}

/** A, B, ... Z, AA, AB, ... */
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

/** For a sheet of this length. Its CRC is left open. */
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
  const columnNames = columns.map(({ name }) => name);
  // Of the right lengths. `asWorkbook` fills them in.
  const zip = aroundSheet(0);
  const head = join(zip.head, sheetStart(columnNames, hasHeader, 0));
  const foot = join(SHEET_END, zip.tail);
  return { ...shape, head, foot, padding: 'anywhere', columnNames, hasHeader };
}

/** For a piece that starts at this row of the table. */
export function formatOfSheet(format: RowsFormat, first: number): RowsFormat {
  const renumbered = (own: Part): Part =>
    own.restarts ? { ...own, lows: [own.lows[0] - first] } : own;
  return { ...format, parts: format.parts.map(renumbered) };
}

function refuseOversized({ rows = 0, size }: Fitted, mostRows: number): void {
  const remedy = msg`Ask for less, or for several workbooks with a size in rows and ${option('split', '1000000rows')}.`;
  if (rows > mostRows) {
    const cause = `A sheet holds ${grouped(mostRows)} rows, and this would take ${grouped(rows)}.`;
    throw invalidSize(cause, remedy);
  }
  if (size >= SEE_ZIP64) throw invalidSize('A workbook of rows must be under 4 GiB.', remedy);
}

/** Puts the number of rows and the sheet's length into a fitted file's head and tail. */
export function asWorkbook(file: Fitted & { tail: Uint8Array }, shape: RowShape): Fitted {
  const { columnNames = [], hasHeader = false, foot } = shape;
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
