// Draws the sizes of a set's files from a range, such as 1KB..10MB.
// docs/internals/formats.md defines how.
import { quotient } from '../content/draws';
import { KeyStream, keyOf } from '../content/key-stream';
import type { SizeRange } from '../values/amount';

/**
 * Sizes are drawn in pages of this many. Each page has its own substream of random numbers, so the
 * size of any file can be found without drawing those of all files before it.
 */
export const PAGE = 1024;
const VALUES_OF_A_DRAW = 2 ** 32;

export type Spread = 'even' | 'log';

type Draw = () => number;

/** Draws a whole number below `count`. Rejection sampling makes every result equally likely. */
function drawBelow(draw: Draw, count: number): number {
  const takesTwoDraws = count > VALUES_OF_A_DRAW;
  const largest = takesTwoDraws ? Math.ceil(count / VALUES_OF_A_DRAW) - 1 : count - 1;
  const mask = largest === 0 ? 0 : 0xffffffff >>> Math.clz32(largest);
  for (;;) {
    const high = (draw() & mask) >>> 0;
    const value = takesTwoDraws ? high * VALUES_OF_A_DRAW + draw() : high;
    if (value < count) return value;
  }
}

/**
 * Draws a size whose chance is proportional to 1/size. `doublings` are min, 2 × min, 4 × min, ...
 */
function drawOnLogScale(draw: Draw, { min, max }: SizeRange, doublings: number[]): number {
  for (;;) {
    const start = doublings[drawBelow(draw, doublings.length)];
    const size = start + drawBelow(draw, Math.min(start, max - min + 1));
    if (size <= max && drawBelow(draw, size) < start) return size;
  }
}

/** Returns a function that gives the sizes of one page, one after another. */
export function sizeDrawer(
  range: SizeRange,
  spread: Spread,
  seed: string | undefined,
  page: number,
): () => number {
  const draw = new KeyStream(keyOf(`${seed}/sizes`)).drawer(page);
  if (spread === 'even') return () => range.min + drawBelow(draw, range.max - range.min + 1);
  const doublings: number[] = [];
  for (let start = range.min; start <= range.max; start *= 2) doublings.push(start);
  return () => drawOnLogScale(draw, range, doublings);
}

/** An endless list of drawn sizes. Only the page that was last used is in memory. */
export class DrawnSizes {
  private page = -1;
  private readonly sizes = new Float64Array(PAGE);

  constructor(
    private readonly range: SizeRange,
    private readonly spread: Spread,
    private readonly seed: string | undefined,
  ) {}

  at(index: number): number {
    const page = quotient(index, PAGE);
    if (page !== this.page) this.drawPage(page);
    return this.sizes[index % PAGE];
  }

  private drawPage(page: number): void {
    const drawSize = sizeDrawer(this.range, this.spread, this.seed, page);
    this.page = page;
    for (let i = 0; i < PAGE; i++) this.sizes[i] = drawSize();
  }
}
