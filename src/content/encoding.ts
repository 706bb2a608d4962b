// Converts a text file to UTF-8 from the encoding in which it was saved.

import { isUtf8 } from 'node:buffer';
import { invalidEncoding } from '../errors';
import { msg, option } from '../messages';
import { excerpt } from '../printable';
import { loadEncodings } from '../system/package';
import { isTimeToYield, type Steps } from './steps';

const BYTES_BETWEEN_YIELDS = 1 << 20;
const SAMPLE_LENGTH = 4096;
const TAB = 0x09;
const ESCAPE = 0x1b;
const UTF8_MARK = Buffer.from('efbbbf', 'hex');
// The byte-order marks. UTF-32LE comes before UTF-16LE, because both start with FF FE.
const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const NAME_IT = msg`Name its encoding with ${option('encoding', 'NAME')}, such as windows-1252, cp437 or shift_jis.`;

// Refuses UTF-16 that has no byte-order mark. In Latin, Greek or Cyrillic script such text is often
// valid UTF-8 too, but every second byte is then a control character.
function refuseUnmarkedUtf16(bytes: Buffer, name: string): void {
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  const controls = [0, 0];
  sample.forEach((byte, at) => {
    if (byte < 7) controls[at % 2]++;
  });
  if (bytes.length % 2 === 0 && Math.max(...controls) > sample.length / 4) {
    const guess = controls[1] >= controls[0] ? 'utf-16le' : 'utf-16be';
    throw invalidEncoding(
      `${name} looks like UTF-16 without a byte-order mark.`,
      msg`If so, pass ${option('encoding', guess)}.`,
    );
  }
  if (bytes.includes(0)) {
    throw invalidEncoding(
      `${name} holds NUL bytes, so it is binary or UTF-16 without a byte-order mark.`,
      msg`Pass ${option('encoding', 'utf-16le')} for UTF-16, or use ${option('rawFile')} for exact bytes.`,
    );
  }
}

function* convert(bytes: Buffer, encoding: string, name: string): Steps<Buffer> {
  // TextDecoder is of no use here, because it decodes windows-1252 as Latin-1.
  const iconv = loadEncodings();
  if (/^(hex|base64)$/i.test(encoding) || !iconv.encodingExists(encoding)) {
    throw invalidEncoding(`The encoding ${excerpt(encoding)} is unknown.`, NAME_IT);
  }
  const invalid = (): Error =>
    invalidEncoding(`${name} is not valid ${excerpt(encoding)}.`, NAME_IT);
  const isUtf16 = /16|ucs-?2/i.test(encoding) && /^u/i.test(encoding);
  if (isUtf16 && bytes.length % 2 !== 0) throw invalid();
  const decoder = iconv.getDecoder(encoding);
  const pieces: Buffer[] = [];
  let heldBack = '';
  for (let at = 0; at < bytes.length; at += BYTES_BETWEEN_YIELDS) {
    const isLast = at + BYTES_BETWEEN_YIELDS >= bytes.length;
    let text = heldBack + decoder.write(bytes.subarray(at, at + BYTES_BETWEEN_YIELDS));
    if (isLast) text += decoder.end() ?? '';
    // A final high surrogate is held back, because its other half is in the next piece.
    heldBack = !isLast && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    text = text.slice(0, text.length - heldBack.length);
    if (!text.isWellFormed() || (!isUtf16 && text.includes('\ufffd'))) throw invalid();
    pieces.push(Buffer.from(text));
    yield;
  }
  return Buffer.concat(pieces);
}

function encodingOfMark(bytes: Buffer): string | undefined {
  const head = bytes.toString('hex', 0, 4);
  return MARKS.find(([mark]) => head.startsWith(mark))?.[1];
}

/**
 * Whether --encoding has probably garbled a file that was UTF-8 already. Text in an older encoding
 * is almost never valid UTF-8 by chance, unless it is ASCII or holds control characters, as UTF-16
 * and ISO-2022 do.
 */
export function isGarbledUtf8(bytes: Buffer, converted: Buffer): boolean {
  if (encodingOfMark(bytes) || converted.equals(bytes) || !isUtf8(bytes)) return false;
  return !bytes.subarray(0, SAMPLE_LENGTH).some((byte) => byte < TAB || byte === ESCAPE);
}

/**
 * Converts a file's bytes to UTF-8, and removes any byte-order mark. If there is a mark, it decides
 * the encoding. Otherwise `declared`, the value of --encoding, does.
 */
export function* toUtf8(bytes: Buffer, declared: string | undefined, name: string): Steps<Buffer> {
  const encoding = encodingOfMark(bytes) ?? declared;
  if (encoding === undefined) refuseUnmarkedUtf16(bytes, name);
  let text = bytes;
  if (encoding !== undefined && !/^utf-?8$/i.test(encoding))
    text = yield* convert(bytes, encoding, name);
  else if (!isUtf8(bytes)) throw invalidEncoding(`${name} is not valid UTF-8.`, NAME_IT);
  while (text.subarray(0, 3).equals(UTF8_MARK)) {
    text = text.subarray(3);
    if (isTimeToYield()) yield;
  }
  return text;
}
