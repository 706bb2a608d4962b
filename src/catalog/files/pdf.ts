// Writes a PDF of one page. The filler is the last object, so that every offset in the
// cross-reference table stays within its ten digits.
import { PLAIN_RANDOM } from '../random';
import { join } from './binary';
import type { FileWriter } from './file-writer';

/** The second line has bytes above 127, which tell programs that the file is binary. */
const HEADER = '%PDF-1.4\n%\xe2\xe3\xcf\xd3\n';

/**
 * Pads a number to 16 digits, so that the head and tail have the same length at every file size.
 */
export const wide = (value: number): string => String(value).padStart(16, '0');

function objectsFor([size, code, note]: string[]): string[] {
  const page = [
    '0.19 0.45 0.85 rg 0 742 595 100 re f 0 g',
    `BT /F1 32 Tf 60 660 Td (${size}) Tj 0 -50 Td (${code}) Tj /F1 14 Tf 0 -40 Td (${note}) Tj ET`,
  ].join('\n');
  return [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << /Font << /F1 4 0 R >> >> /Contents 5 0 R >>',
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
    `<< /Length ${page.length} >>\nstream\n${page}\nendstream`,
  ];
}

export const pdf: FileWriter = {
  least: 1000,
  filler: PLAIN_RANDOM,
  wrap({ size, lines }) {
    let document = HEADER;
    const offsets: number[] = [];
    for (const object of objectsFor(lines)) {
      offsets.push(document.length);
      document += `${offsets.length} 0 obj\n${object}\nendobj\n`;
    }
    offsets.push(document.length);
    const filler = offsets.length;
    const entries = offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`);
    const head = (length: number): string =>
      `${document}${filler} 0 obj\n<< /Length ${wide(length)} >>\nstream\n`;
    const table = (offset: number): string =>
      `xref\n0 ${filler + 1}\n0000000000 65535 f \n${entries.join('')}` +
      `trailer\n<< /Size ${filler + 1} /Root 1 0 R >>\nstartxref\n${wide(offset)}\n%%EOF\n`;
    const tail = `\nendstream\nendobj\n${table(size - table(0).length)}`;
    const fillerLength = size - head(0).length - tail.length;
    return { head: join(head(fillerLength)), tail: join(tail) };
  },
};
