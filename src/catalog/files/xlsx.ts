import type { FileWriter } from './file-writer';
import { officeFile, relationships, SCHEMAS } from './office';
import { ZIP_FILLER } from './zip';

export const SPREADSHEET = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;

export function workbookXml(sheetName: string): string {
  return (
    `<workbook ${SPREADSHEET} xmlns:r="${SCHEMAS}/officeDocument/2006/relationships">` +
    `<sheets><sheet name="${sheetName}" sheetId="1" r:id="rId1"/></sheets></workbook>`
  );
}

export const xlsx: FileWriter = {
  least: 3000,
  filler: ZIP_FILLER,
  wrap({ size, lines }) {
    const rows = lines.map(
      (line, i) =>
        `<row r="${i + 1}"><c r="A${i + 1}" t="inlineStr"><is><t>${line}</t></is></c></row>`,
    );
    const sheet =
      `<worksheet ${SPREADSHEET}><cols><col min="1" max="1" width="32" customWidth="1"/></cols>` +
      `<sheetData>${rows.join('')}</sheetData></worksheet>`;
    const parts = [
      { name: 'xl/workbook.xml', type: 'spreadsheetml.sheet.main', xml: workbookXml('Label') },
      { name: 'xl/worksheets/sheet1.xml', type: 'spreadsheetml.worksheet', xml: sheet },
      {
        name: 'xl/_rels/workbook.xml.rels',
        xml: relationships({ worksheet: 'worksheets/sheet1.xml' }),
      },
    ];
    return officeFile(parts, size);
  },
};
