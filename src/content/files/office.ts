// What DOCX and XLSX share: a ZIP of XML parts, each with a content type.
import type { Wrapping } from './file-type';
import { archive } from './zip';

export const SCHEMAS = 'http://schemas.openxmlformats.org';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export interface Part {
  name: string;
  /** The end of its content type. Absent for relationships. */
  type?: string;
  xml: string;
}

/** The relationships of a part that has one, with the id `rId1`. */
export function relationship(kind: string, target: string): string {
  return (
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" ` +
    `Type="${SCHEMAS}/officeDocument/2006/relationships/${kind}" Target="${target}"/></Relationships>`
  );
}

/** The first part is the main one. Programs that tell the type look for it among the first entries. */
export function officeFile(parts: Part[], size: number): Wrapping {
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
    { name: '_rels/.rels', xml: relationship('officeDocument', parts[0].name) },
    ...parts,
  ];
  return archive(Object.fromEntries(all.map(({ name, xml }) => [name, DECLARATION + xml])), size);
}
