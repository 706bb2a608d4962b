// Says what a file's extension promises, including the formats that --type cannot make.
import { mimeOfType } from './files/file-types';
import { knownTypeOf } from './types';

/** For each extension of a compressed file, the program that makes it. */
const COMPRESSORS = new Map([
  ['gz', 'gzip'],
  ['bz2', 'bzip2'],
  ['xz', 'xz'],
  ['zst', 'zstd'],
  ['lz4', 'lz4'],
  ['br', 'brotli'],
]);
/** For each format that only --from makes, the types of input that suit its extension. */
const PADDED_FORMATS = new Map([
  ['avif', ['avif']],
  ['heic', ['heic']],
  ['m4a', ['mp4']],
  ['mov', ['mov', 'mp4']],
  ['pptx', ['pptx']],
  ...['epub', 'jar', 'odp', 'ods', 'odt'].map((name): [string, string[]] => [name, ['zip']]),
]);
const OTHER_BINARY_FORMATS =
  '7z avi avro bmp doc flac gif mkv mp3 ogg orc parquet ppt rar sqlite tgz tif tiff webm webp xls';
const OTHER_TEXT_FORMATS = 'htm html rtf sql svg toml xml yaml yml';
const TYPES_THAT_ARE_ZIPS = ['zip', 'docx', 'xlsx', 'pptx'];

/** The format that an extension promises. */
export interface Promised {
  extension: string;
  isBinary: boolean;
  /** The types of a recipe that keep the promise. */
  keptBy: string[];
  /** The value of --type that makes this format, if there is one. */
  type?: string;
  /** The program that makes this format from any other, if it is a compressed one. */
  compressor?: string;
  /** Set if --type cannot make this format, but --from can pad it. */
  isPaddedOnly?: boolean;
}

/** Returns undefined for an extension that may hold anything, such as `bin`, `dat` or `log`. */
export function promiseOf(extension: string): Promised | undefined {
  const type = knownTypeOf(extension);
  // People fill a .txt with zeros or any other bytes on purpose.
  if (type === 'txt') return undefined;
  if (type) {
    const keptBy = type === 'zip' ? TYPES_THAT_ARE_ZIPS : [type];
    return { extension, isBinary: mimeOfType(type) !== undefined, keptBy, type };
  }
  const keptBy = PADDED_FORMATS.get(extension);
  if (keptBy) return { extension, isBinary: true, keptBy, isPaddedOnly: true };
  const compressor = COMPRESSORS.get(extension);
  if (compressor || OTHER_BINARY_FORMATS.split(' ').includes(extension)) {
    return { extension, isBinary: true, keptBy: [], compressor };
  }
  const isText = OTHER_TEXT_FORMATS.split(' ').includes(extension);
  return isText ? { extension, isBinary: false, keptBy: [] } : undefined;
}
