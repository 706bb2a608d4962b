// The last rows of a file, whose lengths are chosen so that it ends at an exact size. It is a
// subset-sum problem, solved by keeping the set of lengths that each run of parts can add up to.
import type { Deck } from '../generate/deck';
import { amountOf, classCount, type Extent, extentOf, Op, type Part } from '../generate/parts';
import type { Rows } from '../generate/render';
import { RowWriter } from '../generate/writer';
import { exactly, LengthSums, type Lengths } from './lengths';

const CLASS_SUBSTREAM = 1;
const VALUE_SUBSTREAM = 2;
/** Fewer would have to take extreme lengths, and every file would end in its longest names. */
const FEWEST_LAST_ROWS = 16;
const MOST_LAST_ROWS = 4096;
const MOST_CLOSING_BYTES = 20 << 20;

/** The parts' indexes, from the narrowest range of lengths to the widest. */
function byRange(parts: Part[]): number[] {
  const ranges = parts.map((part) => {
    const { least, most } = extentOf([part]);
    return part.op === Op.Row ? 0 : most - least;
  });
  return [...parts.keys()].sort((a, b) => ranges[a] - ranges[b]);
}

/** The lengths that a row's parts, or a repeat's, can take. A row's number counts for nothing. */
class Group {
  private readonly inner: Array<Group | undefined>;
  /** Of the parts from each on. */
  private readonly rests: Lengths[] = [exactly(0)];
  private readonly multiples: Lengths[] = [exactly(0)];

  /** In the order of dealing. The last must take what is left, which shows least in a wide range. */
  private readonly parts: Part[];
  private readonly order: number[];

  constructor(
    all: Part[],
    private readonly sums: LengthSums,
  ) {
    this.order = byRange(all);
    const parts = this.order.map((index) => all[index]);
    this.parts = parts;
    this.inner = parts.map(({ op, inner }) =>
      op === Op.Repeat ? new Group(inner, sums) : undefined,
    );
    for (let i = parts.length - 1; i >= 0; i--) {
      const rest = sums.sum(this.rests[0], exactly(parts[i].prefix.length));
      this.rests.unshift(sums.sum(this.ofPart(i), rest));
    }
  }

  times(count: number): Lengths {
    const { multiples } = this;
    while (multiples.length <= count)
      multiples.push(this.sums.sum(multiples[multiples.length - 1], this.rests[0]));
    return multiples[count];
  }

  private ofPart(i: number): Lengths {
    const { op, evenClasses, amounts } = this.parts[i];
    if (op === Op.Characters) return [[amounts[0], amounts[0] + evenClasses - 1]];
    if (op === Op.Table) return this.sums.union([...new Set(amounts)].flatMap(exactly));
    const classes = Array.from({ length: classCount(this.parts[i]) }, (_, card) =>
      this.ofClass(i, card),
    );
    return this.sums.union(classes.flat());
  }

  private ofClass(i: number, card: number): Lengths {
    const part = this.parts[i];
    const inner = this.inner[i];
    const amount = part.op === Op.Row ? 0 : amountOf(part, card);
    if (!inner) return exactly(amount);
    return amount === 0 ? exactly(part.text.length) : inner.times(amount);
  }

  /** Adds cards to the hands, for `count` values of each part that come to `total` bytes. */
  deal(all: Deck[], count: number, total: number, draw: () => number): void {
    const decks = this.order.map((index) => all[index]);
    for (let left = count, rest = total; left > 0; left--) {
      const wish = Math.floor(rest / left);
      let length = this.sums.nearestSplit(this.rests[0], this.times(left - 1), rest, wish);
      if (length === undefined) throw new Error('These rows cannot add up to the total.');
      rest -= length;
      for (let i = 0; i < decks.length; i++) {
        length -= decks[i].part.prefix.length;
        length -= this.dealPart(i, decks[i], length, draw);
      }
    }
  }

  private dealPart(i: number, deck: Deck, total: number, draw: () => number): number {
    for (let card = deck.classAt(draw()); ; card = (card + 1) % classCount(deck.part)) {
      const own = this.ofClass(i, card);
      const middle = Math.floor((own[0][0] + own[own.length - 1][1]) / 2);
      const length = this.sums.nearestSplit(own, this.rests[i + 1], total, middle);
      if (length === undefined) continue;
      deck.cards.push(card);
      this.inner[i]?.deal(deck.inner, amountOf(deck.part, card), length, draw);
      return length;
    }
  }
}

/** A file keeps so many rows of the endless run, and then has `count` rows of chosen lengths. */
export interface Ending {
  kept: number;
  count: number;
  /** What the last rows must come to, with and without their rows' numbers. */
  bytes: number;
  free: number;
}

function emptyHands(decks: Deck[]): void {
  for (const deck of decks) {
    deck.cards = [];
    emptyHands(deck.inner);
  }
}

export class Endings {
  private readonly extent: Extent;
  private readonly sums: LengthSums;
  private readonly group: Group;

  constructor(parts: Part[]) {
    this.extent = extentOf(parts);
    this.sums = new LengthSums(this.extent.stride || 1);
    this.group = new Group(parts, this.sums);
  }

  private *attempts(rows: Rows, size: number): Generator<Ending> {
    const { least, most } = this.extent;
    const numbers = rows.decks.filter(({ part }) => part.op === Op.Row);
    const whole = rows.countWithin(size);
    const usual = 2 * size > rows.sizeOf(whole) + rows.sizeOf(whole + 1) ? whole + 1 : whole;
    for (let back = FEWEST_LAST_ROWS; back <= MOST_LAST_ROWS; back *= 2) {
      const kept = Math.max(0, whole - back);
      const bytes = size - rows.sizeOf(kept);
      if (bytes > MOST_CLOSING_BYTES) return;
      const ending = (count: number): Ending => {
        const digits = numbers.reduce(
          (sum, deck) => sum + (deck.bytes(kept + count) - deck.bytes(kept)),
          0,
        );
        return { kept, count, bytes, free: bytes - digits };
      };
      if (usual > 0) yield ending(usual - kept);
      for (
        let count = Math.max(1, Math.floor(bytes / most));
        count <= 2 * MOST_LAST_ROWS;
        count++
      ) {
        const attempt = ending(count);
        yield attempt;
        if (attempt.free < count * least) break;
      }
      if (kept === 0) return;
    }
  }

  /** A way for one row or more to come to this size. */
  find(rows: Rows, size: number): Ending | undefined {
    for (const attempt of this.attempts(rows, size)) {
      const [below] = this.sums.around(this.group.times(attempt.count), attempt.free);
      if (below === attempt.free) return attempt;
    }
    return undefined;
  }

  /** The sizes next to this one that `find` takes. There may be none below. */
  nearest(rows: Rows, size: number): [below: number | undefined, above: number] {
    const whole = rows.countWithin(size);
    const plain = [whole > 0 ? rows.sizeOf(whole) : -Infinity, rows.sizeOf(whole + 1)];
    let [below, above] = plain;
    for (const { count, free } of this.attempts(rows, size)) {
      const [less, more] = this.sums.around(this.group.times(count), free);
      below = Math.max(below, size + (less - free));
      above = Math.min(above, size + (more - free));
    }
    if (below > 0 && !this.find(rows, below)) below = plain[0];
    if (!this.find(rows, above)) above = plain[1];
    return [below > 0 ? below : undefined, above];
  }

  /** Makes the cards of the last rows the hands of the decks. */
  deal(rows: Rows, { count, free }: Ending): void {
    emptyHands(rows.decks);
    this.group.deal(rows.decks, count, free, rows.keys.drawer(CLASS_SUBSTREAM));
  }

  /** After `deal`. */
  write(rows: Rows, { kept, count, bytes }: Ending): Uint8Array {
    return new RowWriter(rows.keys).write(rows.decks, VALUE_SUBSTREAM, kept, count, bytes);
  }
}
