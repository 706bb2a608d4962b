// Values of one length that mix typed text with made bytes: formatted times, and unique masks.
// The text is copied whole, and then each open byte is filled from its source.
import { DIGITS } from '../../../content/alphabet';
import type { Dialect, Marks } from '../fields/dialects';
import type { Part } from './parts';

/** Typed text, or the source of one open byte. */
export type Stroke = string | number;

/**
 * A time's sources are offsets in its full spelling: ISO 8601, the month, the weekday, the tens of
 * the day or a space, and a spreadsheet's day number and fraction.
 *
 *     2025-01-09T12:00:00.000ZJanThu 00456665000000000
 */
export const SPELLING = { month: 24, weekday: 27, dayTens: 30, serial: 31, fraction: 38, end: 48 };

/** A mask's sources are places in this list. */
export const MASK_MARKS = '#Aa*';
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const SMALL_LETTERS = CAPITALS.toLowerCase();
export const MASK_ALPHABETS = [DIGITS, CAPITALS, SMALL_LETTERS, DIGITS + CAPITALS + SMALL_LETTERS];

/** Escapes the typed text, and finds the marks that such a value needs. */
export function inDialect(strokes: Stroke[], dialect: Dialect): { inside: Stroke[]; marks: Marks } {
  const sample = strokes.map((each) => (typeof each === 'string' ? each : '0')).join('');
  const guard = dialect.guard(sample).slice(0, -sample.length);
  const escaped = strokes.map((each) => (typeof each === 'string' ? dialect.escape(each) : each));
  return { inside: [guard, ...escaped], marks: dialect.marksFor(sample) };
}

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
