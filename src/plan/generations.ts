// Finds the generation in which each file of a set last changed.
// docs/internals/formats.md defines how.
import { quotient } from '../content/draws';
import { KeyStream, keyOf } from '../content/key-stream';
import { PAGE } from './drawn-sizes';

const VALUES_OF_A_DRAW = 2 ** 32;

/** The options --generation and --churn. */
export interface Ageing {
  generation: number;
  /** The chance, in percent, that a file changes from one generation to the next. */
  churn: number;
}

/** Like sizes, changes are drawn in pages, and only the page that was last used is in memory. */
export class Generations {
  private page = -1;
  private readonly lastChanges = new Uint16Array(PAGE);

  constructor(
    private readonly ageing: Ageing,
    private readonly seed: string | undefined,
  ) {}

  /** Returns 1 for a file that has never changed. */
  lastChangeOf(index: number): number {
    const page = quotient(index, PAGE);
    if (page !== this.page) this.drawPage(page);
    return this.lastChanges[index % PAGE];
  }

  private drawPage(page: number): void {
    const { generation: newest, churn } = this.ageing;
    const keys = new KeyStream(keyOf(`${this.seed}/churn`));
    const draws = new Uint32Array(PAGE);
    this.page = page;
    this.lastChanges.fill(1);
    for (let generation = 2; generation <= newest; generation++) {
      keys.readDraws(page, (generation - 2) * draws.byteLength, draws);
      for (let i = 0; i < PAGE; i++) {
        // Both products are exact, where a division would be rounded.
        if (draws[i] * 100 < churn * VALUES_OF_A_DRAW) this.lastChanges[i] = generation;
      }
    }
  }
}
