// The structure that DOCX and XLSX share: a ZIP archive of XML parts, each with a content type.
import type { Wrapping } from './file-writer';
import { archive } from './zip';

export const SCHEMAS = 'http://schemas.openxmlformats.org';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export interface OfficePart {
  name: string;
  /** The last part of the content type's name. A relationships part has none. */
  type?: string;
  /** The part's text. It is absent if the caller adds the part to the archive later. */
  xml?: string;
}

/**
 * Builds a relationships part from a target for each kind. Their ids are `rId1`, `rId2` and so on.
 */
export function relationships(targets: Record<string, string>): string {
  const each = Object.entries(targets).map(
    ([kind, target], i) =>
      `<Relationship Id="rId${i + 1}" Type="${SCHEMAS}/officeDocument/2006/relationships/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

/**
 * Returns the text of each ZIP entry by its name. The main part must be the first of `parts`,
 * because programs that detect file types look for it among the first entries.
 */
export function officeTexts(parts: OfficePart[]): Record<string, string> {
  const overrides = parts
    .filter(({ type }) => type)
    .map(
      ({ name, type }) =>
        `<Override PartName="/${name}" ContentType="application/vnd.openxmlformats-officedocument.${type}+xml"/>`,
    );
  const types =
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    `<Default Extension="dat" ContentType="application/octet-stream"/>${overrides.join('')}</Types>`;
  const all = [
    { name: '[Content_Types].xml', xml: types },
    { name: '_rels/.rels', xml: relationships({ officeDocument: parts[0].name }) },
    ...parts,
  ];
  const written = all.filter(({ xml }) => xml !== undefined);
  return Object.fromEntries(written.map(({ name, xml }) => [name, DECLARATION + xml]));
}

export function officeFile(parts: OfficePart[], size: number): Wrapping {
  return archive(officeTexts(parts), size);
}
