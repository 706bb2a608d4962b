import { invalidContent } from '../errors';
import { correctedBy, msg, option } from '../messages';
import { excerpt } from '../printable';
import { unlessMeant } from '../system/meant-paths';
import { isGarbledUtf8, toUtf8 } from './encoding';
import type { Ingredients } from './modifiers';
import { sourceName } from './source';
import type { Steps } from './steps';

export const LF = 0x0a;
export const CR = 0x0d;
const CTRL_Z = '\x1a';
export const LONGEST_STRAY_END = 1024;
const BYTES_BETWEEN_YIELDS = 4 << 20;

function* readAsUtf8(path: string, { encoding, warn }: Ingredients): Steps<Buffer> {
  const bytes = yield path;
  const text = yield* toUtf8(bytes, encoding, sourceName(path));
  if (encoding === undefined || !isGarbledUtf8(bytes, text)) return text;
  const warning = unlessMeant(
    path,
    correctedBy(
      { encoding: undefined },
      msg`${sourceName(path)} looks like UTF-8, and ${option('encoding')} ${excerpt(encoding)} garbles it. That option is for reading every input file without a byte-order mark, and the output is always UTF-8, which iconv can convert. Save all inputs as UTF-8, and leave it out.`,
    ),
  );
  if (warning) warn?.(warning);
  return text;
}

/** Reads a text file as UTF-8, ends each line with `eol`, and drops empty lines at the end. */
export function* readLines(path: string, eol: Uint8Array, options: Ingredients): Steps<Buffer> {
  const text = yield* readAsUtf8(path, options);
  let end = text.length;
  while (text[end - 1] === LF || text[end - 1] === CR) {
    if (--end % BYTES_BETWEEN_YIELDS === 0) yield;
  }
  if (end === 0) throw invalidContent(`${sourceName(path)} is empty.`, 'Put a line of text in it.');
  const needsNoChange = eol.length === 1 && end < text.length && !text.includes(CR);
  if (needsNoChange) return text.subarray(0, end + 1);

  const lines = Buffer.allocUnsafe((end + 1) * eol.length);
  let next = 0;
  const endLine = (): void => {
    for (const byte of eol) lines[next++] = byte;
  };
  for (let at = 0; at < end; at++) {
    if (at > 0 && at % BYTES_BETWEEN_YIELDS === 0) yield;
    if (text[at] !== LF && text[at] !== CR) lines[next++] = text[at];
    else if (text[at] === CR || text[at - 1] !== CR) endLine();
  }
  endLine();
  return lines.subarray(0, next);
}

/**
 * Describes invisible characters that an editor or the `copy` command has left at the end of a
 * file. Returns undefined if there are none.
 */
export function strayEndOf(lines: Buffer): string | undefined {
  const end = lines.subarray(-LONGEST_STRAY_END).toString();
  if (end.trimEnd().endsWith(CTRL_Z)) return 'a Ctrl+Z character';
  return /\n[^\S\r\n]+\r?\n$/.test(end) ? 'a line of spaces' : undefined;
}
