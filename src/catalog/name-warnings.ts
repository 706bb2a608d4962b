// Warns if a file's extension promises one format, but the job will write another or cut the file
// into pieces.
import type { Recipe } from '../content/content';
import { enable, msg, option, type Text } from '../messages';
import type { Options } from '../options/read';
import { quote } from '../printable';
import { isMarkedAsMeant } from '../system/paths';
import { extensionOf, knownTypeOf } from './types';

const COMPRESSORS: Record<string, string> = {
  gz: 'gzip',
  bz2: 'bzip2',
  xz: 'xz',
  zst: 'zstd',
  lz4: 'lz4',
  br: 'brotli',
};
/**
 * Extensions of formats that --type cannot make, and whose readers accept neither zeros nor CSV.
 */
const OTHER_FORMATS = `
  7z avi avif avro bmp doc epub flac gif heic htm html jar m4a mkv mov mp3 odp ods odt ogg orc parquet
  ppt pptx rar rtf sql sqlite svg tgz tif tiff toml webm webp xls xml yaml yml
`
  .trim()
  .split(/\s+/);

const OWN_FORMATS = ['epub', 'jar', 'm4a', 'mov', 'odp', 'ods', 'odt', 'pptx'];

function isOtherFormat(extension: string): boolean {
  return Object.hasOwn(COMPRESSORS, extension) || OTHER_FORMATS.includes(extension);
}

function aboutZeros(path: string, extension: string): Text | undefined {
  const start = `${quote(path)} will hold zeros, which no reader of .${extension} files takes.`;
  const keep = msg`${enable('reserve')} if you mean zeros.`;
  if (knownTypeOf(extension)) {
    return msg`${start} Pass ${option('type', 'auto')} for a real one, or ${keep}`;
  }
  if (Object.hasOwn(COMPRESSORS, extension)) {
    return msg`${start} Pipe a content through ${COMPRESSORS[extension]} for a real one, or pass ${keep}`;
  }
  return isOtherFormat(extension)
    ? msg`${start} There is no type for them${OWN_FORMATS.includes(extension) ? msg`, but ${option('from')} pads one of yours` : ''}. Pass ${keep}`
    : undefined;
}

function aboutPlainCsv(path: string, extension: string): Text | undefined {
  const start = `${quote(path)} will hold plain CSV, whatever .${extension} promises.`;
  const keep = msg`${option('type', 'csv')} if you mean CSV.`;
  if (Object.hasOwn(COMPRESSORS, extension)) {
    return msg`${start} Name the file - and pipe it through ${COMPRESSORS[extension]}, or pass ${keep}`;
  }
  if (extension === 'xlsx')
    return msg`${start} Pass ${option('type', 'xlsx')} for a workbook, or ${keep}`;
  if (knownTypeOf(extension)) {
    return msg`${start} ${option('type', 'auto')} without ${option('columns')} makes a real one. Pass ${keep}`;
  }
  if (!isOtherFormat(extension)) return undefined;
  return msg`${start} ${option('template')} makes other forms of text. Pass ${keep}`;
}

function aboutOwnType(path: string, extension: string, { type = '' }: Recipe): Text | undefined {
  const promised = knownTypeOf(extension);
  const isZip = promised === 'zip' && ['docx', 'xlsx', 'pptx'].includes(type);
  if (promised === undefined || promised === type || isZip || isMarkedAsMeant(path))
    return undefined;
  return msg`${quote(path)} will hold a ${type} file, whatever .${extension} promises: ${option('from')} converts nothing. A /./ in the path says that you mean it.`;
}

function aboutExtension(path: string, options: Options, recipe: Recipe): Text | undefined {
  const extension = extensionOf(path);
  // An empty file under any name is a common test, and holds no zeros.
  const isEmpty = options.size.kind === 'bytes' && options.size.bytes === 0;
  if (!(options.choice in options)) return isEmpty ? undefined : aboutZeros(path, extension);
  if (options.choice === 'from') return aboutOwnType(path, extension, recipe);
  const isCsvByDefault = recipe.type === 'csv' && options.type === undefined && extension !== 'csv';
  return isCsvByDefault ? aboutPlainCsv(path, extension) : undefined;
}

function aboutCuts(path: string, { split }: Options, recipe: Recipe): Text | undefined {
  if (split === undefined || split.kind === 'rows' || split.isSpelledInBytes) return undefined;
  const bytes = split.kind === 'range' ? `${split.min}B..${split.max}B` : `${split.bytes}B`;
  const advice = msg`${option('count')} makes whole files, and ${option('split', bytes)} says that you mean the cut.`;
  if (recipe.kind === 'rows') {
    return msg`${option('split')} cuts at the byte: within rows, and with no header in later pieces. A size in rows with ${option('split', '100000rows')} gives pieces that load. ${advice}`;
  }
  const isNamedAsWhole = recipe.type && knownTypeOf(extensionOf(path)) === recipe.type;
  if (!isNamedAsWhole) return undefined;
  return msg`${option('split')} cuts one file at the byte, so no piece is a ${recipe.type ?? ''} file by itself. ${advice}`;
}

export function warningsAboutName(path: string, options: Options, recipe: Recipe): Text[] {
  const all = [aboutExtension(path, options, recipe), aboutCuts(path, options, recipe)];
  return all.filter((warning) => warning !== undefined);
}
