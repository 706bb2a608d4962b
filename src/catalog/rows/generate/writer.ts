// Writes a block of rows. For each part, it takes a card from the deck's hand, which gives the
// class, and draws a value of that class. The bytes must equal those of
// native/content/row_writer.h.
import { pick, pickBelow, quotient } from '../../../content/draws';
import type { KeyStream } from '../../../content/key-stream';
import type { Deck } from './deck';
import { amountOf, Op, type Part } from './parts';
import { permuted } from './permutation';
import { digitCount, Speller } from './speller';

const UUID_DRAWS = 4;
const CHARACTERS_A_DRAW = 4;

/**
 * Returns the draws that one value needs. Taking its card needs one more, and so do every four
 * characters.
 */
function drawsOf(op: Op): number {
  if (op === Op.Number || op === Op.Time) return 2;
  if (op === Op.Table || op === Op.Characters) return 1;
  return op === Op.Uuid ? UUID_DRAWS : 0;
}

function mostDraws(decks: Deck[], count: number): number {
  let draws = 0;
  for (const deck of decks) {
    const { op } = deck.part;
    draws += count * (1 + drawsOf(op));
    if (op === Op.Characters) draws += Math.floor(deck.held(count) / CHARACTERS_A_DRAW);
    if (op === Op.Repeat) draws += mostDraws(deck.inner, deck.held(count));
  }
  return draws;
}

/**
 * All writers share this array, which saves one for each small file. No call needs it after it
 * returns.
 */
let sharedDraws = new Uint32Array();

export class RowWriter {
  private readonly speller = new Speller();
  private draws = sharedDraws;
  private drawn = 0;
  private row = 0;

  constructor(private readonly keys: KeyStream) {}

  /**
   * Writes `count` rows, which must take at most `length` bytes. The next call overwrites the
   * result.
   */
  write(
    decks: Deck[],
    substream: number,
    first: number,
    count: number,
    length: number,
  ): Uint8Array {
    const { speller } = this;
    this.readDraws(decks, substream, count);
    if (speller.out.length < length) speller.out = new Uint8Array(length * 2);
    speller.at = 0;
    for (this.row = first; this.row < first + count; this.row++) this.writeParts(decks);
    return speller.out.subarray(0, speller.at);
  }

  /**
   * Returns the offset at which each row would end, and stops after the first that ends past
   * `enough`. This is faster than `write`, because the cards alone give the lengths.
   */
  measure(
    decks: Deck[],
    substream: number,
    first: number,
    count: number,
    enough: number,
  ): number[] {
    this.readDraws(decks, substream, count);
    const ends: number[] = [];
    let end = 0;
    for (this.row = first; this.row < first + count && end <= enough; this.row++) {
      end += this.measureParts(decks);
      ends.push(end);
    }
    return ends;
  }

  private readDraws(decks: Deck[], substream: number, count: number): void {
    const needed = mostDraws(decks, count);
    if (sharedDraws.length < needed) sharedDraws = new Uint32Array(needed * 2);
    this.draws = sharedDraws;
    this.keys.readDraws(substream, 0, this.draws.subarray(0, needed));
    this.drawn = 0;
  }

  private measureParts(decks: Deck[]): number {
    let length = 0;
    for (const deck of decks) {
      const { part } = deck;
      const { op } = part;
      const amount = amountOf(part, this.takeCard(deck));
      length += part.prefix.length;
      if (op !== Op.Row && op !== Op.Repeat) {
        length += amount;
        this.drawn += op === Op.Characters ? Math.ceil(amount / CHARACTERS_A_DRAW) : drawsOf(op);
      } else if (amount === 0) {
        length += part.text.length;
      } else if (op === Op.Row) {
        const digits = Math.max(part.width, digitCount(this.rowNumber(part)));
        length += part.opening.length + digits + part.closing.length;
      } else {
        for (let i = 0; i < amount; i++) length += this.measureParts(deck.inner);
      }
    }
    return length;
  }

  private draw(): number {
    return this.draws[this.drawn++];
  }

  private below(count: number): number {
    return pickBelow(this.draw(), this.draw(), count);
  }

  /**
   * Takes a random card from the hand, as one step of a Fisher-Yates shuffle. A row number's class
   * comes from the row's index instead.
   */
  private takeCard(deck: Deck): number {
    if (deck.isFixed) return 0;
    if (deck.part.op === Op.Row) return deck.classAt(deck.placeOf(this.row));
    const { cards } = deck;
    const index = pick(this.draw(), cards.length);
    const card = cards[index];
    cards[index] = cards[cards.length - 1];
    cards.pop();
    return card;
  }

  private writeParts(decks: Deck[]): void {
    const { speller } = this;
    for (const deck of decks) {
      const { part } = deck;
      const { text, lows, counts, step } = part;
      speller.copy(part.prefix);
      const card = this.takeCard(deck);
      const amount = amountOf(part, card);
      switch (part.op) {
        case Op.Row:
          if (amount === 0) speller.copy(text);
          else this.writeRowNumber(part);
          break;
        case Op.Clock:
          this.writeTime(lows[0] + this.row * step, part);
          break;
        case Op.Table:
          speller.copy(text, lows[card] + pick(this.draw(), counts[card]) * amount, amount);
          break;
        case Op.Number: {
          // A class of negative numbers counts down from its first value.
          const offset = this.below(counts[card]) * step;
          speller.number(lows[card] < 0 ? lows[card] - offset : lows[card] + offset, part);
          break;
        }
        case Op.Time:
          this.writeTime(lows[0] + this.below(counts[0]) * step, part);
          break;
        case Op.Characters:
          speller.characters(text, amount, this.draws, this.drawn);
          this.drawn += Math.ceil(amount / CHARACTERS_A_DRAW);
          break;
        case Op.Uuid:
          speller.uuid(this.draws, this.drawn);
          this.drawn += UUID_DRAWS;
          break;
        case Op.Repeat:
          if (amount === 0) speller.copy(text);
          for (let i = 0; i < amount; i++) this.writeParts(deck.inner);
          break;
        case Op.UniqueNumber:
          speller.number(lows[0] + permuted(this.row, counts[0], part.radix, deck.salts), part);
          break;
        case Op.UniqueMask:
          speller.mask(permuted(this.row, counts[0], part.radix, deck.salts), part);
      }
    }
  }

  private rowNumber({ lows, step, divisor }: Part): number {
    // The value is clamped, because a block may include rows that lie outside the file and are
    // never used.
    const value = Math.min(Math.max(0, lows[0] + this.row * step), Number.MAX_SAFE_INTEGER);
    return divisor > 1 ? quotient(value, divisor) : value;
  }

  private writeRowNumber(part: Part): void {
    this.speller.copy(part.opening);
    this.speller.number(this.rowNumber(part), part);
    this.speller.copy(part.closing);
  }

  private writeTime(value: number, part: Part): void {
    if (part.slots.length > 0) this.speller.formattedTime(value, part);
    else this.speller.isoTime(value, part.amounts[0]);
  }
}
