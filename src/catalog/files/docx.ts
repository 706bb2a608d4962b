import type { FileWriter } from './file-writer';
import { officeFile, SCHEMAS } from './office';
import { ZIP_FILLER } from './zip';

/** The style of each line of the label. Word gives font sizes in half points. */
const STYLES = [
  '<w:b/><w:color w:val="3074D8"/><w:sz w:val="56"/>',
  '<w:sz w:val="56"/>',
  '<w:sz w:val="28"/>',
];

export const docx: FileWriter = {
  least: 2000,
  filler: ZIP_FILLER,
  wrap({ size, lines }) {
    const paragraphs = lines.map(
      (line, i) => `<w:p><w:r><w:rPr>${STYLES[i]}</w:rPr><w:t>${line}</w:t></w:r></w:p>`,
    );
    const xml = `<w:document xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"><w:body>${paragraphs.join('')}</w:body></w:document>`;
    return officeFile(
      [{ name: 'word/document.xml', type: 'wordprocessingml.document.main', xml }],
      size,
    );
  },
};
