// Builds a part that picks one entry from a table. A table may have millions of entries, so their
// bytes are copied as they arrive, and no object is kept for each.

import type { Steps } from '../../../content/steps';
import type { TextList } from '../../../content/text-list';
import { ByteBuilder } from '../../../system/byte-builder';
import { boundaryAt, type Class, Op, type Part, part } from '../generate/parts';

/**
 * A table whose entries are equally likely. Entries of the same length form a class, in their given
 * order.
 */
export class EvenTable {
  private readonly byLength = new Map<number, { text: ByteBuilder; count: number }>();

  add(entry: Uint8Array): void {
    let group = this.byLength.get(entry.length);
    if (!group) {
      group = { text: new ByteBuilder(), count: 0 };
      this.byLength.set(entry.length, group);
    }
    group.text.add(entry);
    group.count++;
  }

  toPart(): Part {
    const groups = [...this.byLength].sort(([a], [b]) => a - b);
    const classes: Class[] = [];
    let low = 0;
    for (const [amount, { text, count }] of groups) {
      classes.push({ weight: BigInt(count), amount, low, count });
      low += text.length;
    }
    const text = Buffer.concat(groups.flatMap(([, group]) => group.text.chunks()));
    return part(Op.Table, classes, { text });
  }
}

/** A table whose entries have weights. Each entry with a weight above 0 is a class of its own. */
export class WeightedTable {
  private readonly text = new ByteBuilder();
  private readonly boundaries: Uint32Array;
  private readonly amounts: Uint32Array;
  private readonly lows: number[] = [];
  private weightSoFar = 0n;

  /** `classes` is the number of entries that will have a weight above 0. */
  constructor(
    classes: number,
    private readonly totalWeight: bigint,
  ) {
    this.boundaries = new Uint32Array(classes - 1);
    this.amounts = new Uint32Array(classes);
  }

  add(entry: Uint8Array, weight: bigint): void {
    if (weight > 0n) {
      const index = this.lows.length;
      if (index > 0) this.boundaries[index - 1] = boundaryAt(this.weightSoFar, this.totalWeight);
      this.amounts[index] = entry.length;
      this.lows.push(this.text.length);
      this.weightSoFar += weight;
    }
    this.text.add(entry);
  }

  toPart(): Part {
    const { boundaries, amounts, lows } = this;
    const text = Buffer.concat(this.text.chunks());
    return part(Op.Table, [], { boundaries, amounts, lows, counts: lows.map(() => 1), text });
  }
}

/** Builds a table of a few texts that need no quotes or escapes. */
export function plainTable(entries: string[]): Part {
  const table = new EvenTable();
  for (const entry of entries) table.add(Buffer.from(entry));
  return table.toPart();
}

/** Builds a table from a list. `spell` returns the bytes that are written for an entry. */
export function* tableOfList(list: TextList, spell: (entry: string) => Uint8Array): Steps<Part> {
  const table = new EvenTable();
  for (const batch of list.batches()) {
    for (const entry of batch) table.add(spell(entry));
    yield;
  }
  return table.toPart();
}
