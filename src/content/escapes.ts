// Implements --escapes, which turns \n, \t, \xHH and the like in typed text into bytes.

import { invalidContent } from '../errors';
import { correctedBy, enable, msg, type Text } from '../messages';
import { excerpt } from '../printable';

const PLAIN: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0', '\\': '\\' };
const ESCAPE = /(\\x[\da-fA-F]{2}|(?:\\u[\da-fA-F]{4})+|\\.?)/su;

function bytesOf(sequence: string, flag: Text): Buffer {
  if (Object.hasOwn(PLAIN, sequence[1])) return Buffer.from(PLAIN[sequence[1]]);
  if (sequence.length === 4) return Buffer.from(sequence.slice(2), 'hex');
  const text = Buffer.from(sequence.replaceAll('\\u', ''), 'hex').swap16().toString('utf16le');
  if (text !== '' && text.isWellFormed()) return Buffer.from(text);
  throw invalidContent(
    msg`${flag} has ${text === '' ? 'the unknown escape' : 'half a surrogate pair in'} ${excerpt(sequence)}.`,
    'The escapes are \\n \\r \\t \\0 \\\\ \\xHH and \\uHHHH.',
  );
}

/** Encodes typed text as UTF-8. With `escapes`, each `\xHH` becomes one raw byte. */
export function typedBytes(text: string, flag: Text, escapes: boolean | undefined): Buffer {
  if (!escapes) return Buffer.from(text);
  // After the split, the pieces at even indexes are plain text, and the others are escapes.
  const pieces = text.split(ESCAPE);
  return Buffer.concat(
    pieces.map((piece, i) => (i % 2 ? bytesOf(piece, flag) : Buffer.from(piece))),
  );
}

export function escapeWarnings(text: string, flag: Text, escapes: boolean | undefined): Text[] {
  const found = escapes ? null : /\\([nrt0]|x[\da-fA-F]{2}|u[\da-fA-F]{4})/.exec(text);
  if (!found) return [];
  const warning = msg`${flag} keeps ${found[0]} as typed. To keep it without this warning, double the \\ and pass ${enable('escapes')}. That option alone gives the character that it stands for.`;
  const isWindowsPath = /\b[a-z]:\\|^\\\\/i.test(text);
  return [isWindowsPath ? warning : correctedBy({ escapes: true }, warning)];
}
