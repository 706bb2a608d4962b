// A deck decides the class, and so the length, of one part in every row. It can give the total
// length of any range of rows without generating them. ../index.ts has a worked example.
//
// Card n of a deck has a place, a number below 2^32, and each class owns a range of places in
// proportion to its chance. The places are the van der Corput sequence (n with its bits reversed),
// scrambled with the seed by a hash in the manner of Laine and Karras. Any aligned run of 2^k cards
// then has evenly spaced places, so counting the cards of a class in that run takes only a
// division.
import { gcd, pick, quotient } from '../../../content/draws';
import { amountOf, classCount, Op, type Part } from './parts';

export const PLACES = 2 ** 32;

/**
 * Reverses the 32 bits of a number, by swapping neighbouring bits, then pairs, nibbles, bytes and
 * halves.
 */
function reversed(bits: number): number {
  let x = ((bits >>> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/** Returns the largest power of two, up to 2^31, that divides `start` and is at most `room`. */
function longestAlignedRun(start: number, room: number): number {
  const fitting = 2 ** (31 - Math.clz32(Math.min(room, 2 ** 31)));
  const lowestBit = (start & -start) >>> 0;
  return lowestBit === 0 ? fitting : Math.min(fitting, lowestBit);
}

export class Deck {
  /** Two random numbers from the seed, which make this deck differ from all others. */
  readonly salts: [number, number];
  readonly inner: Deck[];
  readonly isFixed: boolean;
  /** The hand: the cards that were dealt for the current block, and that no row has taken yet. */
  cards: number[] = [];

  constructor(
    readonly part: Part,
    draw: () => number,
  ) {
    this.salts = [draw(), draw()];
    this.inner = part.inner.map((each) => new Deck(each, draw));
    this.isFixed = classCount(part) === 1;
  }

  // Returns the place of a card. No step of the hash lets a higher bit affect a lower one. So the
  // places of an aligned run of 2^k cards have the same low bits, and are evenly spaced.
  placeOf(card: number): number {
    let x = reversed(card >>> 0);
    x ^= Math.imul(x, 0x3d20adea);
    x = Math.imul(x + this.salts[0], this.salts[1] | 1);
    x ^= Math.imul(x, 0x05526c56);
    return (x ^ Math.imul(x, 0x53a22864)) >>> 0;
  }

  classAt(place: number): number {
    const { evenClasses, boundaries } = this.part;
    if (evenClasses > 1) return pick(place, evenClasses);
    let card = 0;
    while (card < boundaries.length && place >= boundaries[card]) card++;
    return card;
  }

  /**
   * Divides a range of cards into aligned runs. A run has `size` places, from `low` on and `PLACES
   * / size` apart.
   */
  private eachRun(from: number, to: number, visit: (low: number, size: number) => void): void {
    for (let at = from; at < to; ) {
      const size = longestAlignedRun(at, to - at);
      visit(this.placeOf(at) % (PLACES / size), size);
      at += size;
    }
  }

  private runTotal(low: number, size: number): number {
    const { evenClasses, boundaries, amounts } = this.part;
    const gap = PLACES / size;
    if (evenClasses > 1) {
      // Hermite's identity gives the sum of floor((i × evenClasses + offset) / size) without a
      // loop.
      const shared = gcd(size, evenClasses);
      const offset = Math.floor((low * evenClasses) / gap);
      const rises = ((size - 1) * (evenClasses - 1) + shared - 1) / 2 + offset - (offset % shared);
      return size * amounts[0] + rises;
    }
    let total = 0;
    for (let i = 0, before = 0; i < amounts.length; i++) {
      const below = i < boundaries.length ? Math.ceil((boundaries[i] - low) / gap) : size;
      total += (below - before) * amounts[i];
      before = below;
    }
    return total;
  }

  /** Returns the sum of the amounts of the first `count` cards. */
  total(count: number): number {
    if (this.isFixed) return count * this.part.amounts[0];
    const periods = quotient(count, PLACES);
    let total = periods > 0 ? periods * this.runTotal(0, PLACES) : 0;
    this.eachRun(0, count % PLACES, (low, size) => {
      total += this.runTotal(low, size);
    });
    return total;
  }

  /** Returns the bytes of this part's values in the first `count` rows, without its prefix. */
  bytes(count: number): number {
    const { op, text } = this.part;
    const total = this.total(count);
    if (op !== Op.Repeat && op !== Op.Row) return total;
    const missing = text.length > 0 ? text.length * (count - total) : 0;
    if (op === Op.Repeat) return missing + bytesOf(this.inner, total);
    return missing + this.rowNumberBytes(count, total);
  }

  /**
   * Returns the bytes of the row numbers in the first `count` rows, of which `present` have one.
   * From each power of ten on, the numbers have one more digit.
   */
  private rowNumberBytes(count: number, present: number): number {
    const { lows, step, divisor, width, opening, closing } = this.part;
    const shortest = Math.max(1, width);
    let bytes = present * (opening.length + shortest + closing.length);
    let threshold = divisor;
    for (let digits = 2; threshold * 10 <= Number.MAX_SAFE_INTEGER; digits++) {
      threshold *= 10;
      const firstRow = threshold > lows[0] ? quotient(threshold - lows[0] - 1, step) + 1 : 0;
      if (firstRow >= count) break;
      if (digits > shortest) bytes += present - this.total(firstRow);
    }
    return bytes;
  }

  /** Deals a range of cards into the hand, and does the same for the inner decks. */
  deal(from: number, to: number): void {
    const takesCards = !this.isFixed && this.part.op !== Op.Row;
    this.cards = new Array(takesCards ? to - from : 0);
    let dealt = 0;
    if (takesCards) {
      this.eachRun(from, to, (low, size) => {
        this.dealRun(low, size, dealt);
        dealt += size;
      });
    }
    for (const deck of this.inner) deck.deal(this.total(from), this.total(to));
  }

  private dealRun(low: number, size: number, first: number): void {
    const { cards } = this;
    const { evenClasses, boundaries } = this.part;
    const gap = PLACES / size;
    if (evenClasses > 1) {
      for (let i = 0; i < size; i++) cards[first + i] = pick(low + i * gap, evenClasses);
      return;
    }
    for (let card = 0, i = 0; i < size; card++) {
      const below = card < boundaries.length ? Math.ceil((boundaries[card] - low) / gap) : size;
      for (; i < below; i++) cards[first + i] = card;
    }
  }

  /** Returns the sum of the amounts in the hand, which was dealt for `count` values. */
  held(count: number): number {
    if (this.isFixed) return count * this.part.amounts[0];
    return this.cards.reduce((sum, card) => sum + amountOf(this.part, card), 0);
  }
}

export function bytesOf(decks: Deck[], count: number): number {
  return decks.reduce((sum, deck) => sum + count * deck.part.prefix.length + deck.bytes(count), 0);
}
