// Writes rows from the hands of their decks, as native/content/row_writer.h does.
import { copyShort } from '../blocks';
import { pick, pickBelow, quotient } from '../draws';
import type { KeyStream } from '../key-stream';
import type { Deck } from './deck';
import { amountOf, Op } from './parts';

const [ZERO, DASH, DOT, COLON, LETTER_T, LETTER_Z] = Buffer.from('0-.:TZ');
const HEX = Buffer.from('0123456789abcdef');
const SECONDS_IN_A_DAY = 86_400;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;
const DAYS_IN_5_MONTHS = 153;
/** By operation. One more is taken for a card, and one for every four characters. */
const DRAWS = [0, 0, 0, 1, 2, 2, 1, 4, 0];

function mostDraws(decks: Deck[], count: number): number {
  let draws = 0;
  for (const deck of decks) {
    const { op } = deck.part;
    draws += count * (1 + DRAWS[op]);
    if (op === Op.Characters) draws += Math.floor(deck.held(count) / 4);
    if (op === Op.Repeat) draws += mostDraws(deck.inner, deck.held(count));
  }
  return draws;
}

export class RowWriter {
  /** Where each row of the last call ends. */
  readonly ends: number[] = [];
  private out = new Uint8Array();
  private at = 0;
  private draws = new Uint32Array();
  private drawn = 0;
  private row = 0;

  constructor(private readonly keys: KeyStream) {}

  /** The rows must come to `length` bytes. They are valid until the next call. */
  write(
    decks: Deck[],
    substream: number,
    first: number,
    count: number,
    length: number,
  ): Uint8Array {
    const needed = mostDraws(decks, count);
    if (this.draws.length < needed) this.draws = new Uint32Array(needed * 2);
    if (this.out.length < length) this.out = new Uint8Array(length * 2);
    this.keys.readDraws(substream, 0, this.draws.subarray(0, needed));
    this.at = 0;
    this.drawn = 0;
    this.ends.length = 0;
    for (this.row = first; this.row < first + count; this.row++) {
      this.parts(decks);
      this.ends.push(this.at);
    }
    return this.out.subarray(0, length);
  }

  private draw(): number {
    return this.draws[this.drawn++];
  }

  /** One step of a Fisher-Yates shuffle. */
  private take({ cards }: Deck): number {
    const index = pick(this.draw(), cards.length);
    const card = cards[index];
    cards[index] = cards[cards.length - 1];
    cards.pop();
    return card;
  }

  private parts(decks: Deck[]): void {
    for (const deck of decks) {
      const { part } = deck;
      const { op, prefix, text } = part;
      this.copy(prefix, 0, prefix.length);
      let card = 0;
      if (!deck.isFixed)
        card = op === Op.Row ? deck.classAt(deck.placeOf(this.row)) : this.take(deck);
      const amount = amountOf(part, card);
      switch (op) {
        case Op.Row:
          if (amount === 0) this.copy(text, 0, text.length);
          else this.rowNumber(part.lows[0] + this.row);
          break;
        case Op.Clock:
          this.time(part.lows[0] + this.row * part.scale, amount);
          break;
        case Op.Table:
          this.copy(text, part.lows[card] + pick(this.draw(), part.counts[card]) * amount, amount);
          break;
        case Op.Number:
          this.number(part.lows[card], this.below(part.counts[card]), part.scale, amount);
          break;
        case Op.Time:
          this.time(part.lows[0] + this.below(part.counts[0]), amount);
          break;
        case Op.Characters:
          this.characters(text, amount);
          break;
        case Op.Uuid:
          this.uuid();
          break;
        case Op.Repeat:
          if (amount === 0) this.copy(text, 0, text.length);
          for (let i = 0; i < amount; i++) this.parts(deck.inner);
      }
    }
  }

  private below(count: number): number {
    return pickBelow(this.draw(), this.draw(), count);
  }

  private copy(from: Uint8Array, start: number, length: number): void {
    if (length > 64) this.out.set(from.subarray(start, start + length), this.at);
    else copyShort(from, start, start + length, this.out, this.at);
    this.at += length;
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

  private rowNumber(value: number): void {
    let width = 1;
    for (let power = 10; power <= value && width < 16; power *= 10) width++;
    this.digits(value, width);
  }

  private number(low: number, offset: number, places: number, length: number): void {
    const end = this.at + length;
    if (low < 0) this.out[this.at++] = DASH;
    this.digits(Math.abs(low) + offset, end - this.at - (places > 0 ? 1 : 0));
    if (places === 0) return;
    for (let i = 1; i <= places; i++) this.out[end - i] = this.out[end - i - 1];
    this.out[end - places - 1] = DOT;
    this.at = end;
  }

  /** Days, seconds or milliseconds since 0000-03-01, as the length says. */
  private time(value: number, length: number): void {
    const seconds = length === 24 ? Math.floor(value / 1000) : value;
    const days = length === 10 ? value : Math.floor(seconds / SECONDS_IN_A_DAY);
    this.date(days | 0);
    if (length === 10) return;
    const second = (seconds - days * SECONDS_IN_A_DAY) | 0;
    this.marked(LETTER_T, (second / 3600) | 0, 2);
    this.marked(COLON, ((second / 60) | 0) % 60, 2);
    this.marked(COLON, second % 60, 2);
    if (length === 24) this.marked(DOT, value - seconds * 1000, 3);
    this.out[this.at++] = LETTER_Z;
  }

  // Neri and Schneider's calendar algorithm. Its years start in March, so a leap day comes last.
  private date(days: number): void {
    const century = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
    const quarterDays = ((4 * days + 3) % DAYS_IN_400_YEARS) | 3;
    const fifthDays = 5 * ((quarterDays % DAYS_IN_4_YEARS) >> 2) + 2;
    const month = 3 + ((fifthDays / DAYS_IN_5_MONTHS) | 0);
    this.digits(century * 100 + ((quarterDays / DAYS_IN_4_YEARS) | 0) + (month > 12 ? 1 : 0), 4);
    this.marked(DASH, month > 12 ? month - 12 : month, 2);
    this.marked(DASH, 1 + (((fifthDays % DAYS_IN_5_MONTHS) / 5) | 0), 2);
  }

  private characters(alphabet: Uint8Array, length: number): void {
    const { out, at } = this;
    for (let i = 0, rest = 0; i < length; i++) {
      if (i % 4 === 0) rest = this.draw();
      out[at + i] = alphabet[(rest * alphabet.length * 2 ** -32) | 0];
      rest = Math.imul(rest, alphabet.length) >>> 0;
    }
    this.at += length;
  }

  private uuid(): void {
    const { out, draws, drawn } = this;
    let { at } = this;
    for (let i = 0; i < 16; i++) {
      let byte = (draws[drawn + (i >> 2)] >>> (8 * (i & 3))) & 0xff;
      if (i === 6) byte = (byte & 0x0f) | 0x40; // version 4
      if (i === 8) byte = (byte & 0x3f) | 0x80; // the variant of RFC 9562
      if (i === 4 || i === 6 || i === 8 || i === 10) out[at++] = DASH;
      out[at++] = HEX[byte >> 4];
      out[at++] = HEX[byte & 15];
    }
    this.at = at;
    this.drawn += 4;
  }
}
