// Names the formats that --from cannot pad, so that the error can say what a file is and offer
// another way.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are the formats' signatures
import { msg, option, type Text, withCorrection } from '../../messages';
import { isWindows } from '../../system/paths';
import { startOf, UnsupportedFile } from './padder';

const EXTEND = isWindows ? 'fsutil file seteof' : 'truncate -s';
const ADD_ZEROS = withCorrection(
  `Its usual readers ignore zeros after its end. Make a copy, and extend that with ${EXTEND}.`,
  { addsZeros: true },
);
const TO_WAV =
  'Convert it to an ordinary WAV first. With ffmpeg, the form is ffmpeg -i FILE plain.wav';
const PADDED_FORMATS = withCorrection(
  msg`${option('from')} takes PNG, JPEG, HEIC, AVIF, PDF, ZIP, Office, OpenDocument, MP4, MOV and WAV. To pad another file with zeros, which its readers may not accept, make a copy and extend that with ${EXTEND}.`,
  { addsZeros: true },
);
/** Older Office files and encrypted ones are both "compound files", with this signature. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';

/** Each format has a pattern for its first bytes, its description, and perhaps a way round. */
const FORMATS: Array<[RegExp, string, Text?]> = [
  [/^GIF8[79]a/, 'a GIF', ADD_ZEROS],
  [/^RIFF.{4}WEBP/s, 'a WebP picture', ADD_ZEROS],
  [/^(II\*\0|MM\0\*)/, 'a TIFF picture', ADD_ZEROS],
  [/^BM.{4}\0{4}/s, 'a BMP picture'],
  [/^(RF64|BW64).{4}WAVE/s, 'an RF64 sound file', TO_WAV],
  [/^RIFX.{4}WAVE/s, 'a big-endian WAV', TO_WAV],
  [/^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, 'an MP3', TO_WAV],
  [/^fLaC/, 'a FLAC sound file', TO_WAV],
  [/^OggS/, 'an Ogg file'],
  [/^RIFF.{4}AVI /s, 'an AVI movie'],
  [/^\x1aE\xdf\xa3/, 'a Matroska or WebM movie'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive'],
  [/^Rar!/, 'a RAR archive'],
  [/^\x1f\x8b/, 'a gzip file'],
  [/^.{257}ustar/s, 'a tar archive'],
];

function officeRefusal(file: Buffer): UnsupportedFile {
  if (file.includes('EncryptedPackage', 0, 'utf16le')) {
    return new UnsupportedFile('an encrypted Office file', 'Save a copy without its password.');
  }
  const remedy = 'If it is a DOC, XLS or PPT, save it as DOCX, XLSX or PPTX.';
  return new UnsupportedFile('a compound file, the format of older Office programs', remedy);
}

/** Returns the error for a file that no padder recognises. */
export function refusalOf(file: Buffer): UnsupportedFile {
  const start = startOf(file);
  if (start.startsWith(COMPOUND_FILE)) return officeRefusal(file);
  const unknown = file.length === 0 ? 'empty' : 'of an unknown type';
  const [, description = unknown, remedy = PADDED_FORMATS] =
    FORMATS.find(([signature]) => signature.test(start)) ?? [];
  return new UnsupportedFile(description, remedy);
}
