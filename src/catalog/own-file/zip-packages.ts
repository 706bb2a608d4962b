// Office and OpenDocument files are ZIPs that list their entries in an XML entry, and their readers
// refuse an unlisted one. This file recognises such packages, and adds the filler to their list.
import { attempt } from '../../system/fs';
import { type Layout, SAVE_AGAIN, UnsupportedFile } from './padder';
import { type Archive, type Listed, textOf, withText } from './zip-directory';

/** Apache POI refuses an archive of more than 1,000 entries. */
const MOST_OFFICE_ENTRIES = 1000;
/** The media type of a file's main part tells its type. The usual folder is only a convention. */
const OFFICE_TYPES = [
  { type: 'docx', mainPart: /wordprocessingml|ms-word/, folder: 'word/' },
  { type: 'xlsx', mainPart: /spreadsheetml|ms-excel/, folder: 'xl/' },
  { type: 'pptx', mainPart: /presentationml|ms-powerpoint/, folder: 'ppt/' },
];
const FILLER_TYPE = 'application/octet-stream';
const ZIP_TYPE = 'application/zip';
const MEDIA_TYPE = /^\w{1,20}\/[\w.+-]{1,100}$/;
const MAIN_PART_TYPE = /ContentType\s*=\s*["'](application\/vnd\.[\w.-]{1,100})\.main(\+xml)?["']/;
const MANIFEST_NAMESPACE = /opendocument:xmlns:manifest|openoffice\.org\/2001\/manifest/;

export interface Package extends Pick<Layout, 'type' | 'mime'> {
  /** The archive, with the filler in its list of entries. */
  archive: Archive;
  mostFillers: number;
  /** Set if earlier releases did not see that this archive has a list. */
  wasLeftUnlisted?: boolean;
}

function entryNamed({ entries }: Archive, name: string): Listed | undefined {
  return entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
}

/**
 * Appends an element to the root of an XML entry. `elementFor` is given the root's namespace
 * prefix.
 */
function withElement(
  archive: Archive,
  list: Listed,
  elementFor: (prefix: string) => string,
): Archive {
  const xml = textOf(archive, list);
  const end = xml.lastIndexOf('</');
  const [, prefix] = /^<\/((?:\w+:)?)\w+\s*>\s*(?:<!--.*-->\s*)?$/s.exec(xml.slice(end)) ?? [];
  if (prefix === undefined) {
    throw new UnsupportedFile('a document whose list of parts is not XML in UTF-8', SAVE_AGAIN);
  }
  return withText(archive, list, xml.slice(0, end) + elementFor(prefix) + xml.slice(end));
}

/** An Office file's media type follows from that of its main part, which tells DOCM from DOCX. */
function officeMediaType(main: string): string | undefined {
  if (main.includes('.macroEnabled')) return main.replace(/macroEnabled\w*$/, 'macroEnabled.12');
  return main.includes('openxmlformats-officedocument') ? main : undefined;
}

function officeType({ entries }: Archive, main: string): string {
  const hasFolder = (folder: string): boolean =>
    entries.some(({ name }) => name.startsWith(folder));
  const found =
    OFFICE_TYPES.find(({ mainPart }) => mainPart.test(main)) ??
    OFFICE_TYPES.find(({ folder }) => hasFolder(folder));
  return found?.type ?? 'zip';
}

function asOffice(archive: Archive, list: Listed): Package {
  const contentTypes = textOf(archive, list);
  const [, main = ''] = MAIN_PART_TYPE.exec(contentTypes) ?? [];
  const element = (prefix: string): string =>
    `<${prefix}Default Extension="dat" ContentType="${FILLER_TYPE}"/>`;
  const isListed = /Extension\s*=\s*["']dat["']/i.test(contentTypes);
  return {
    type: officeType(archive, main),
    mime: officeMediaType(main),
    mostFillers: Math.max(1, MOST_OFFICE_ENTRIES - archive.entries.length),
    archive: isListed ? archive : withElement(archive, list, element),
  };
}

/** An OpenDocument file or an EPUB gives its media type in an entry, which should come first. */
function statedMediaType(archive: Archive): { mime?: string; isProper: boolean } {
  const entry = archive.entries.find(({ name }) => name === 'mimetype');
  const text = (entry && attempt(() => textOf(archive, entry))) ?? '';
  const mime = MEDIA_TYPE.test(text.trim()) ? text.trim() : undefined;
  return { mime, isProper: entry === archive.entries[0] && mime === text };
}

/** `fillerName` is the name of the first entry of filler. */
export function packageOf(archive: Archive, fillerName: string): Package {
  const contentTypes = entryNamed(archive, '[Content_Types].xml');
  if (contentTypes) return asOffice(archive, contentTypes);
  const { mime, isProper } = statedMediaType(archive);
  const plain = { type: 'zip', mime: mime ?? ZIP_TYPE, mostFillers: 1, archive };
  const manifest = entryNamed(archive, 'META-INF/manifest.xml');
  if (!manifest) return plain;
  const element = (prefix: string): string =>
    `<${prefix}file-entry ${prefix}full-path="${fillerName}" ${prefix}media-type="${FILLER_TYPE}"/>`;
  if (isProper) return { ...plain, archive: withElement(archive, manifest, element) };
  // LibreOffice also opens a document whose mimetype entry is misplaced or missing. Only the
  // manifest then tells it from other ZIPs.
  const listed = attempt(
    () =>
      MANIFEST_NAMESPACE.test(textOf(archive, manifest)) && withElement(archive, manifest, element),
  );
  return listed ? { ...plain, mime, archive: listed, wasLeftUnlisted: true } : plain;
}
