// Jobs that are legal, but whose name or layout says that something else was meant.

import { KNOWN_TYPES } from '../catalog/list';
import { extensionOf, typeOfExtension } from '../catalog/types';
import type { Recipe } from '../content/content';
import { enable, msg, option, type Text } from '../messages';
import { isSet, type Options } from '../options/read';
import { quote } from '../printable';
import { NUMBER_MARK } from './names';

const COMPRESSORS: Record<string, string> = {
  gz: 'gzip',
  bz2: 'bzip2',
  xz: 'xz',
  zst: 'zstd',
  lz4: 'lz4',
  br: 'brotli',
};
/** Formats whose readers take neither zeros nor CSV, and that `type` does not make. */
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

/** A /./ changes no path, so it can say that a doubtful name is meant. */
function isMarkedAsMeant(path: string): boolean {
  return /[\\/]\.[\\/]/.test(path);
}

function aboutNumberMark(path: string, options: Options): Text | undefined {
  if (!path.includes(NUMBER_MARK) || isSet(options) || isMarkedAsMeant(path)) return undefined;
  return msg`${NUMBER_MARK} stays in the name as typed. It is a number only with ${option('count')} or ${option('split')}. A /./ in the path says that you mean it.`;
}

function aboutZeros(path: string, extension: string): Text | undefined {
  const start = `${quote(path)} will hold zeros, which no reader of .${extension} files takes.`;
  const keep = msg`${enable('reserve')} if you mean zeros.`;
  if (typeOfExtension(KNOWN_TYPES, extension)) {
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
  if (typeOfExtension(KNOWN_TYPES, extension)) {
    return msg`${start} ${option('type', 'auto')} without ${option('columns')} makes a real one. Pass ${keep}`;
  }
  if (!isOtherFormat(extension)) return undefined;
  return msg`${start} ${option('template')} makes other forms of text. Pass ${keep}`;
}

function aboutOwnType(path: string, extension: string, { type = '' }: Recipe): Text | undefined {
  const promised = typeOfExtension(KNOWN_TYPES, extension);
  const isZip = promised === 'zip' && ['docx', 'xlsx', 'pptx'].includes(type);
  if (promised === undefined || promised === type || isZip || isMarkedAsMeant(path))
    return undefined;
  return msg`${quote(path)} will hold a ${type} file, whatever .${extension} promises: ${option('from')} converts nothing. A /./ in the path says that you mean it.`;
}

function aboutExtension(path: string, options: Options, recipe: Recipe): Text | undefined {
  const extension = extensionOf(path);
  if (!(options.choice in options)) return aboutZeros(path, extension);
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
  const isNamedAsWhole =
    recipe.type && typeOfExtension(KNOWN_TYPES, extensionOf(path)) === recipe.type;
  if (!isNamedAsWhole) return undefined;
  return msg`${option('split')} cuts one file at the byte, so no piece is a ${recipe.type ?? ''} file by itself. ${advice}`;
}

/** All that the options and input files show. A stream has no path. */
export function warningsAbout(path: string | undefined, options: Options, recipe: Recipe): Text[] {
  const aboutPath =
    path === undefined
      ? []
      : [
          aboutNumberMark(path, options),
          aboutExtension(path, options, recipe),
          aboutCuts(path, options, recipe),
        ];
  const all = [...options.warnings, ...aboutPath, ...(recipe.warnings ?? [])];
  return all.filter((warning) => warning !== undefined);
}
