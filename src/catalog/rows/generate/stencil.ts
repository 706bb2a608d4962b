// A stencil is a value of fixed length that mixes typed text with variable bytes, as a formatted
// time or a unique mask does. The text is copied whole, and each variable byte is then filled in
// from its source.
import { DIGITS } from '../../../content/alphabet';
import type { Part } from './parts';

/** One element of a stencil: typed text, or the number of the source for one variable byte. */
export type Stroke = string | number;

/**
 * The sources of a time are offsets in its full spelling. That is the time in ISO 8601, the month's
 * name, the weekday, the tens of the day or a space, and a spreadsheet's day number and fraction:
 *
 *     2025-01-09T12:00:00.000ZJanThu 00456665000000000
 */
export const SPELLING = { month: 24, weekday: 27, dayTens: 30, serial: 31, fraction: 38, end: 48 };
/** The length of a time in ISO 8601, by the smallest unit that it shows. */
export const TIME_LENGTHS = { days: 10, seconds: 20, milliseconds: 24 };
export const DAY = 86_400_000;

/** The sources of a mask are indexes into this list of marks. */
export const MASK_MARKS = '#Aa*';
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const SMALL_LETTERS = CAPITALS.toLowerCase();
export const MASK_ALPHABETS = [DIGITS, CAPITALS, SMALL_LETTERS, DIGITS + CAPITALS + SMALL_LETTERS];

export function stencilOf(strokes: Stroke[]): Pick<Part, 'text' | 'slots' | 'sources'> {
  const slots: number[] = [];
  const sources: number[] = [];
  let text = '';
  let length = 0;
  for (const stroke of strokes) {
    if (typeof stroke === 'number') {
      slots.push(length);
      sources.push(stroke);
    }
    const written = typeof stroke === 'number' ? '0' : stroke;
    text += written;
    length += Buffer.byteLength(written);
  }
  return {
    text: Buffer.from(text),
    slots: Uint32Array.from(slots),
    sources: Uint8Array.from(sources),
  };
}
