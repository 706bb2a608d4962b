// Helpers for the contents that are text made of lines.
import { invalidSize } from '../errors';
import { grouped } from '../printable';
import type { Fitted, Format } from './content';

/** Builds the result of `fitRows` for a content that can end at any byte. */
export function linesOf(format: Format, rows: number, size: number): Fitted {
  if (size <= Number.MAX_SAFE_INTEGER) return { format, size, rows };
  throw invalidSize(`${grouped(rows)} of these lines are past the limit of 2^53-1 bytes.`);
}

/** Whether bytes are valid UTF-8 without control characters other than tabs and line ends. */
export function isPlainText(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  return !/[^\P{Cc}\t\n\r]|\ufffd/u.test(text);
}
