// The files of --count. Each is a complete content with a seed of its own.
import type { Fitted } from '../content/content';
import { DrawnSizes, sizeDrawer } from './drawn-sizes';
import type { FileList, IndexRange, PlannedFile, Totals } from './files';
import { fitContent, nearestSizes, nearestWithin } from './fit';
import { Generations } from './generations';
import { type Names, namesOfSet } from './names';
import type { Plan, PlannedSize } from './plan';

export class CountedFiles implements FileList {
  readonly isSet = true;
  readonly names: Names;
  readonly shortest: number;
  readonly refuseMisfit?: (index: number) => void;
  private readonly drawn?: DrawnSizes;
  private readonly generations?: Generations;
  /** Contents that were fitted early, to see that they are possible, and await their turn. */
  private readonly fitted = new Map<number, Fitted>();
  private fittedBytes = 0;
  /** Set if all files have the same content, apart from the seed. */
  private readonly commonContent?: Fitted;
  /** Set if all files have the same length. */
  private readonly commonLength?: number;

  constructor(
    private readonly plan: Plan,
    count: number,
  ) {
    const { size, recipe } = plan;
    this.names = namesOfSet(plan.path, count, plan.fanout);
    this.shortest = shortestFile(plan);
    this.generations = plan.ageing && new Generations(plan.ageing, plan.seed);
    if (size.kind === 'range') {
      this.drawn = new DrawnSizes(size, plan.spread, plan.seed);
    } else if (!recipe.fitsBySeed) {
      this.commonContent = this.contentOf(0);
      this.commonLength = this.commonContent.size;
    } else if (size.kind === 'bytes' && !recipe.roundsDown) {
      this.commonLength = size.bytes;
      this.refuseMisfit = (index) => this.fitAhead(index, size.bytes);
    }
  }

  fileAt(index: number): PlannedFile {
    const content = this.commonContent ?? this.fitted.get(index) ?? this.contentOf(index);
    this.fitted.delete(index);
    const path = this.names.nameOf(index);
    return { path, content, start: 0, length: content.size, position: 0, seed: this.seedOf(index) };
  }

  lengthOf(index: number): number {
    if (this.commonLength !== undefined) return this.commonLength;
    const size = this.sizeOf(index);
    return this.drawn && size.kind === 'bytes' ? size.bytes : this.contentOf(index).size;
  }

  quickTotals({ first, end }: IndexRange): Totals | undefined {
    if (this.commonLength === undefined) return undefined;
    return { bytes: this.commonLength * (end - first), longest: this.commonLength };
  }

  seedOf(index: number): string | undefined {
    const { seed } = this.plan;
    if (seed === undefined) return undefined;
    const lastChange = this.lastChangeOf(index);
    return lastChange === 1 ? `${seed}/${index + 1}` : `${seed}/${index + 1}/g${lastChange}`;
  }

  private lastChangeOf(index: number): number {
    return this.generations?.lastChangeOf(index) ?? 1;
  }

  /** The size of one file. If the plan has a range of sizes, one is drawn from it. */
  private sizeOf(index: number): PlannedSize {
    const { size, spread, recipe } = this.plan;
    if (size.kind !== 'range' || !this.drawn) return size;
    const seed = this.seedOf(index);
    const hasChanged = this.lastChangeOf(index) > 1;
    const drawn = hasChanged ? sizeDrawer(size, spread, seed, 0)() : this.drawn.at(index);
    if (size.unit === 'rows') return { kind: 'rows', rows: drawn };
    return { kind: 'bytes', bytes: nearestWithin(size, recipe, drawn, seed) };
  }

  private contentOf(index: number): Fitted {
    return fitContent(this.plan.recipe, this.sizeOf(index), this.seedOf(index));
  }

  /** Throws if this file cannot have exactly the given size. */
  private fitAhead(index: number, bytes: number): void {
    const { recipe } = this.plan;
    // Finding the nearest size of a content with rows takes almost as long as fitting it. So such a
    // content is fitted now, and the result is kept while memory allows.
    const isKept = recipe.shortestRow !== undefined && this.fittedBytes < MOST_FITTED_BYTES;
    if (!isKept && nearestSizes(recipe, bytes, this.seedOf(index))[0] === bytes) return;
    const content = this.contentOf(index);
    this.fitted.set(index, content);
    this.fittedBytes += FIT_OVERHEAD + (content.tail?.length ?? 0);
  }
}

const MOST_FITTED_BYTES = 16 << 20;
const FIT_OVERHEAD = 300;

/** A content that rounds its size down, as with `--tail drop`, loses fewer bytes than this. */
const MOST_DROPPED = 2 << 20;

function shortestFile({ size, recipe }: Plan): number {
  const { shortestRow = 0 } = recipe;
  if (size.kind === 'rows') return size.rows * shortestRow;
  if (size.kind === 'range') return size.unit === 'rows' ? size.min * shortestRow : size.min;
  return size.kind === 'percent' ? 0 : Math.max(0, size.bytes - MOST_DROPPED);
}
