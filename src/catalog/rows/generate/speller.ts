// Writes numbers, times, UUIDs and other values as text into a buffer, like
// native/content/row_speller.h.
import { copyShort } from '../../../content/blocks';
import { quotient } from '../../../content/draws';
import { MOST_DIGITS, type Part } from './parts';
import { DAY, MASK_ALPHABETS, SPELLING, TIME_LENGTHS } from './stencil';

const [ZERO, DASH, DOT, COLON, SPACE, LETTER_T, LETTER_Z] = Buffer.from('0-.: TZ');
const HEX = Buffer.from('0123456789abcdef');
const MONTHS = Buffer.from('JanFebMarAprMayJunJulAugSepOctNovDec');
/** The list starts with Wednesday, which is the weekday of day 0, 1 March of the year 0. */
const WEEKDAYS = Buffer.from('WedThuFriSatSunMonTue');
const NAME_LENGTH = 3;
const SECONDS_IN_A_DAY = 86_400;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;
const DAYS_IN_5_MONTHS = 153;
/** The number of the day 30 December 1899, from which spreadsheets count their dates. */
const SERIAL_DAY_0 = 693_899;
const FRACTION_SCALE = 1e10;
/** Up to this length, a loop copies faster than a call of `set`. */
const SHORT_COPY = 64;

export function digitCount(value: number): number {
  let count = 1;
  for (let power = 10; power <= value && count < MOST_DIGITS; power *= 10) count++;
  return count;
}

export class Speller {
  out = new Uint8Array();
  at = 0;
  private spelling?: Speller;

  copy(from: Uint8Array, start = 0, length = from.length): void {
    if (length > SHORT_COPY) this.out.set(from.subarray(start, start + length), this.at);
    else copyShort(from, start, start + length, this.out, this.at);
    this.at += length;
  }

  /**
   * Writes a number, padded as the part says. `value` has no decimal point: 1.25 is passed as 125.
   */
  number(value: number, { places, width, fill }: Part): void {
    const magnitude = Math.abs(value);
    let digits = Math.max(places + 1, digitCount(magnitude));
    const padding = width - digits - (value < 0 ? 1 : 0) - (places > 0 ? 1 : 0);
    if (padding > 0 && fill === ZERO) digits += padding;
    else for (let i = 0; i < padding; i++) this.out[this.at++] = fill;
    if (value < 0) this.out[this.at++] = DASH;
    this.digits(magnitude, digits);
    if (places === 0) return;
    const { out, at } = this;
    for (let i = 0; i < places; i++) out[at - i] = out[at - i - 1];
    out[at - places] = DOT;
    this.at++;
  }

  /**
   * Writes a time in ISO 8601. `length` says whether `value` counts days, seconds or milliseconds.
   */
  isoTime(value: number, length: number): void {
    const seconds = length === TIME_LENGTHS.milliseconds ? Math.floor(value / 1000) : value;
    const days = length === TIME_LENGTHS.days ? value : Math.floor(seconds / SECONDS_IN_A_DAY);
    this.date(days | 0);
    if (length === TIME_LENGTHS.days) return;
    const second = (seconds - days * SECONDS_IN_A_DAY) | 0;
    this.marked(LETTER_T, (second / 3600) | 0, 2);
    this.marked(COLON, ((second / 60) | 0) % 60, 2);
    this.marked(COLON, second % 60, 2);
    if (length === TIME_LENGTHS.milliseconds) this.marked(DOT, value - seconds * 1000, 3);
    this.out[this.at++] = LETTER_Z;
  }

  formattedTime(milliseconds: number, { text, slots, sources }: Part): void {
    this.spelling ??= Object.assign(new Speller(), { out: new Uint8Array(SPELLING.end) });
    const spelled = this.spelling.spellFully(milliseconds);
    const start = this.at;
    this.copy(text);
    for (let i = 0; i < slots.length; i++) this.out[start + slots[i]] = spelled[sources[i]];
  }

  /**
   * Writes the value of a mask that has this index. The first variable byte is the index's lowest
   * digit.
   */
  mask(index: number, { text, slots, sources }: Part): void {
    const start = this.at;
    this.copy(text);
    let rest = index;
    for (let i = 0; i < slots.length; i++) {
      const alphabet = MASK_ALPHABETS[sources[i]];
      this.out[start + slots[i]] = alphabet.charCodeAt(rest % alphabet.length);
      rest = quotient(rest, alphabet.length);
    }
  }

  /**
   * Writes random characters. It uses one draw for every four of them, starting at `draws[first]`.
   */
  characters(alphabet: Uint8Array, length: number, draws: Uint32Array, first: number): void {
    const { out, at } = this;
    for (let i = 0, rest = 0; i < length; i++) {
      if (i % 4 === 0) rest = draws[first + i / 4];
      out[at + i] = alphabet[(rest * alphabet.length * 2 ** -32) | 0];
      rest = Math.imul(rest, alphabet.length) >>> 0;
    }
    this.at += length;
  }

  /** Writes a random UUID, from the four draws that start at `draws[first]`. */
  uuid(draws: Uint32Array, first: number): void {
    const { out } = this;
    let { at } = this;
    for (let i = 0; i < 16; i++) {
      let byte = (draws[first + (i >> 2)] >>> (8 * (i & 3))) & 0xff;
      if (i === 6) byte = (byte & 0x0f) | 0x40; // These bits say version 4.
      if (i === 8) byte = (byte & 0x3f) | 0x80; // These say the variant of RFC 9562.
      if (i === 4 || i === 6 || i === 8 || i === 10) out[at++] = DASH;
      out[at++] = HEX[byte >> 4];
      out[at++] = HEX[byte & 15];
    }
    this.at = at;
  }

  private digits(value: number, width: number): void {
    if (width > 9) {
      this.digits(quotient(value, 1e9), width - 9);
      this.digits(value % 1e9, 9);
      return;
    }
    const { out, at } = this;
    for (let i = at + width - 1, rest = value | 0; i >= at; i--) {
      const tenth = (rest / 10) | 0;
      out[i] = ZERO + rest - tenth * 10;
      rest = tenth;
    }
    this.at += width;
  }

  private marked(mark: number, value: number, width: number): void {
    this.out[this.at++] = mark;
    this.digits(value, width);
  }

  // Writes a date, by Neri and Schneider's algorithm. Its years start in March, so the leap day
  // comes last.
  private date(days: number): void {
    const century = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
    const quarterDays = ((4 * days + 3) % DAYS_IN_400_YEARS) | 3;
    const fifthDays = 5 * ((quarterDays % DAYS_IN_4_YEARS) >> 2) + 2;
    const month = 3 + ((fifthDays / DAYS_IN_5_MONTHS) | 0);
    this.digits(century * 100 + ((quarterDays / DAYS_IN_4_YEARS) | 0) + (month > 12 ? 1 : 0), 4);
    this.marked(DASH, month > 12 ? month - 12 : month, 2);
    this.marked(DASH, 1 + (((fifthDays % DAYS_IN_5_MONTHS) / 5) | 0), 2);
  }

  private spellFully(milliseconds: number): Uint8Array {
    const { out } = this;
    const days = quotient(milliseconds, DAY);
    this.at = 0;
    this.isoTime(milliseconds, TIME_LENGTHS.milliseconds);
    const month = 10 * (out[5] - ZERO) + out[6] - ZERO;
    this.copy(MONTHS, NAME_LENGTH * (month - 1), NAME_LENGTH);
    this.copy(WEEKDAYS, NAME_LENGTH * (days % 7), NAME_LENGTH);
    out[this.at++] = out[8] === ZERO ? SPACE : out[8];
    this.digits(Math.max(0, days - SERIAL_DAY_0), SPELLING.fraction - SPELLING.serial);
    // The fraction is rounded up, so that a reader that truncates it still gets the right
    // millisecond.
    const fraction = Math.ceil(((milliseconds % DAY) * (FRACTION_SCALE / 1e5)) / (DAY / 1e5));
    this.digits(fraction, SPELLING.end - SPELLING.fraction);
    return out;
  }
}
