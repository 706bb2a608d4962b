// Chooses the lengths of a file's last rows so that the file ends exactly at the wanted size.
//
// This is a subset-sum problem. It is solved by computing the set of lengths that one row can have,
// then the set for two rows, and so on. The comments use the terms part, class, card and hand,
// which ../index.ts explains.
import type { Deck } from '../generate/deck';
import { amountOf, classCount, type Extent, extentOf, Op, type Part } from '../generate/parts';
import type { Rows } from '../generate/render';
import { RowWriter } from '../generate/writer';
import { exactly, LengthSums, type Lengths } from './lengths';

const CLASS_SUBSTREAM = 1;
const VALUE_SUBSTREAM = 2;
/**
 * At least this many last rows share the adjustment. Fewer would need extreme lengths, and every
 * file would end with its longest names.
 */
const FEWEST_LAST_ROWS = 16;
const MOST_LAST_ROWS = 4096;
const MOST_CLOSING_BYTES = 20 << 20;

/** Returns the indexes of the parts, sorted by how much their length can vary, the least first. */
function byRange(parts: Part[]): number[] {
  const ranges = parts.map((part) => {
    const { least, most } = extentOf([part]);
    return part.op === Op.Row ? 0 : most - least;
  });
  return [...parts.keys()].sort((a, b) => ranges[a] - ranges[b]);
}

/**
 * The possible lengths of a group of parts: a whole row, or the inside of a repeat. A row number is
 * counted as 0 bytes here, because its length is already fixed by the row's index.
 */
class Group {
  private readonly inner: Array<Group | undefined>;
  /** `rests[i]` is the set of lengths that the parts from index i on can add up to. */
  private readonly rests: Lengths[] = [exactly(0)];
  private readonly multiples: Lengths[] = [exactly(0)];

  /**
   * The parts in the order in which they get their lengths. The last has to take whatever is left,
   * so it is the one whose length varies most anyway.
   */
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

  /**
   * Chooses a class for each part of `count` rows, so that they add up to `total` bytes. The
   * classes are added as cards to each deck's hand.
   */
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

/** How a file ends: after `kept` ordinary rows come `count` rows whose lengths are chosen. */
export interface Ending {
  kept: number;
  count: number;
  /** The bytes that the last rows must add up to. `free` is the same without their row numbers. */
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

  /** Finds an ending with which one or more rows add up to exactly this size. */
  find(rows: Rows, size: number): Ending | undefined {
    for (const attempt of this.attempts(rows, size)) {
      const [below] = this.sums.around(this.group.times(attempt.count), attempt.free);
      if (below === attempt.free) return attempt;
    }
    return undefined;
  }

  /**
   * Returns the nearest sizes below and above for which `find` succeeds. There may be none below.
   */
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

  /** Chooses the classes of the last rows, and puts them into the decks' hands. */
  deal(rows: Rows, { count, free }: Ending): void {
    emptyHands(rows.decks);
    this.group.deal(rows.decks, count, free, rows.keys.drawer(CLASS_SUBSTREAM));
  }

  /** Generates the last rows. `deal` must be called first. */
  write(rows: Rows, { kept, count, bytes }: Ending): Uint8Array {
    return new RowWriter(rows.keys).write(rows.decks, VALUE_SUBSTREAM, kept, count, bytes);
  }
}
