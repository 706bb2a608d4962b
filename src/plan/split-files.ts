// The files of --split with a size in bytes: one content, cut into pieces.

import { quotient } from '../content/draws';
import { type FastfillError, invalidOption } from '../errors';
import { msg, option } from '../messages';
import { MOST_FILES } from '../options/table';
import { grouped } from '../printable';
import type { TimeSlicer } from '../system/wait';
import type { PieceSize, SizeRange } from '../values/amount';
import { DrawnSizes, PAGE } from './drawn-sizes';
import type { FileList } from './files';
import { fitContent } from './fit';
import { namesOfSet } from './names';
import type { Plan } from './plan';

interface Cuts {
  count: number;
  longest: number;
  /**
   * The offset at which a piece starts. After the last piece, it may lie beyond the content's end.
   */
  startOf(index: number): number;
}

function tooManyPieces(count: string): FastfillError {
  return invalidOption(
    msg`${option('split')} would make ${count} files, past the limit of ${grouped(MOST_FILES)}.`,
    'Make the pieces larger.',
  );
}

export function pieceCount(total: number, each: number): number {
  const count = total === 0 ? 1 : quotient(total - 1, each) + 1;
  if (count > MOST_FILES) throw tooManyPieces(grouped(count));
  return count;
}

function evenCuts(total: number, length: number): Cuts {
  const count = pieceCount(total, length);
  return { count, longest: Math.min(length, total), startOf: (index) => index * length };
}

/**
 * Cuts at drawn sizes. To keep memory flat, this stores only the offset of each page of sizes, and
 * the offsets within the page that was last used.
 */
class DrawnCuts implements Cuts {
  count = 0;
  longest = 0;
  private readonly pageStarts: number[] = [];
  private page = -1;
  private readonly startsInPage = new Float64Array(PAGE);

  constructor(private readonly sizes: DrawnSizes) {}

  async cover(total: number, slicer: TimeSlicer): Promise<void> {
    let start = 0;
    do {
      if (this.count === MOST_FILES) throw tooManyPieces('too many');
      if (this.count % PAGE === 0) {
        this.pageStarts.push(start);
        if (slicer.isDue) await slicer.pause();
      }
      const length = this.sizes.at(this.count);
      this.longest = Math.max(this.longest, Math.min(length, total - start));
      start += length;
      this.count++;
    } while (start < total);
    this.pageStarts.push(start);
  }

  startOf(index: number): number {
    const page = quotient(index, PAGE);
    if (index % PAGE === 0) return this.pageStarts[page];
    if (page !== this.page) {
      let start = this.pageStarts[page];
      for (let i = 0; i < PAGE; i++) {
        this.startsInPage[i] = start;
        start += this.sizes.at(page * PAGE + i);
      }
      this.page = page;
    }
    return this.startsInPage[index % PAGE];
  }
}

async function drawnCuts(
  total: number,
  range: SizeRange,
  plan: Plan,
  slicer: TimeSlicer,
): Promise<Cuts> {
  if (total / range.max > MOST_FILES) throw tooManyPieces('too many');
  const cuts = new DrawnCuts(new DrawnSizes(range, plan.spread, plan.seed));
  await cuts.cover(total, slicer);
  return cuts;
}

export async function splitFiles(
  plan: Plan,
  split: Exclude<PieceSize, { kind: 'rows' }>,
  slicer: TimeSlicer,
): Promise<FileList> {
  const { seed } = plan;
  const content = fitContent(plan.recipe, plan.size, seed);
  const cuts =
    split.kind === 'bytes'
      ? evenCuts(content.size, split.bytes)
      : await drawnCuts(content.size, split, plan, slicer);
  const names = namesOfSet(plan.path, cuts.count, plan.fanout);
  const startOf = (index: number): number => Math.min(cuts.startOf(index), content.size);
  const lengthOf = (index: number): number => startOf(index + 1) - startOf(index);
  return {
    names,
    isSet: true,
    lengthOf,
    fileAt: (index) => ({
      path: names.nameOf(index),
      content,
      start: startOf(index),
      length: lengthOf(index),
      position: 0,
      seed,
    }),
    quickTotals: ({ first, end }) => ({
      bytes: startOf(end) - startOf(first),
      longest: cuts.longest,
    }),
  };
}
