// Fits rows, and what stands round them, to a size in bytes or in rows.

import {
  type Fitted,
  isPlainText,
  type Nearest,
  type Recipe,
  type RowRange,
} from '../../../content/content';
import { KeyStream, keyOf } from '../../../content/key-stream';
import type { Ingredients } from '../../../content/modifiers';
import { SPACE } from '../../../content/utf8';
import { type FastfillError, invalidContent, invalidOption, invalidSize } from '../../../errors';
import { msg, option } from '../../../messages';
import { counted, grouped } from '../../../printable';
import { extentOf, type Part, type RowsFormat } from '../generate/parts';
import { Rows } from '../generate/render';
import type { RowShape } from '../layout/shape';
import { asWorkbook, formatOfSheet } from '../layout/workbook';
import { type Ending, Endings } from './closing';
import { skewWarning } from './skew';

const MOST_BLOCK_ROWS = 256;
const FEWEST_BLOCK_ROWS = 4;
const BLOCK_BYTES = 256 << 10;
const NOTHING = new Uint8Array();

export interface RowsRecipe extends Recipe {
  format: RowsFormat;
  shape: RowShape;
  tail: Ingredients['tail'];
}

export function rowsRecipe(shape: RowShape, tail: Ingredients['tail']): RowsRecipe {
  if (tail === 'pad' && shape.padding === 'nowhere') {
    throw invalidOption(
      msg`${option('tail', 'pad')} does not apply to CSV or TSV, where spaces would be part of a value.`,
      msg`Leave it out, or use ${option('tail', 'drop')} or ${option('tail', 'cut')}.`,
    );
  }
  const { least, most } = extentOf(shape.parts);
  let blockRows = MOST_BLOCK_ROWS;
  while (blockRows > FEWEST_BLOCK_ROWS && blockRows * most > BLOCK_BYTES) blockRows /= 2;
  return {
    kind: 'rows',
    type: shape.type,
    format: { kind: 'rows', parts: shape.parts, blockRows, longestRow: most },
    shape,
    tail,
    warnings: shape.warnings,
    fitsBySeed: true,
    roundsDown: tail === 'drop',
    shortestRow: least,
  };
}

function arePlainText(parts: Part[]): boolean {
  return parts.every(
    ({ prefix, text, inner }) => isPlainText(prefix) && isPlainText(text) && arePlainText(inner),
  );
}

export function areRowsPlainText({ shape }: RowsRecipe): boolean {
  return (
    !shape.columnNames &&
    isPlainText(shape.head) &&
    isPlainText(shape.foot) &&
    arePlainText(shape.parts)
  );
}

function misfit(size: number, [below, above = 0]: Nearest): FastfillError {
  const cause = `Whole rows cannot add up to ${counted(size, 'byte')}.`;
  const cut = option('tail', 'cut');
  if (below === undefined) {
    return invalidSize(cause, msg`The least size is ${above}. ${cut} stops within a row.`);
  }
  return invalidSize(
    cause,
    msg`Use ${below} or ${above}; or ${option('tail', 'drop')} to round down, or ${cut} to stop within a row.`,
  );
}

/** The sums of a format's lengths are worked out once, for any number of files. */
const endingsOfFormats = new WeakMap<RowsFormat, Endings>();

/** One seed's rows, in the files that they can make. */
export class RowFitter {
  private readonly rows: Rows;
  private readonly shape: RowShape;
  /** The size of a file without rows. */
  private readonly emptySize: number;
  /** What a file that has rows adds to their bytes. */
  private readonly overhead: number;

  constructor(
    private readonly recipe: RowsRecipe,
    seed: string | undefined,
  ) {
    const { format, shape } = recipe;
    this.shape = shape;
    this.rows = new Rows(format, new KeyStream(keyOf(seed)));
    this.emptySize = shape.head.length + shape.foot.length;
    this.overhead = this.emptySize + shape.lastRowEnd.length - shape.rowEnd;
  }

  /** A sheet's rows are numbered from its own first. */
  static forPiece(recipe: RowsRecipe, first: number, seed: string | undefined): RowFitter {
    const format = recipe.shape.columnNames ? formatOfSheet(recipe.format, first) : recipe.format;
    return new RowFitter({ ...recipe, format }, seed);
  }

  fitPiece({ first, end }: RowRange): Fitted {
    this.refuseTooMany(end);
    const skip = this.rows.sizeOf(first);
    const size = this.sizeOf(end) - skip;
    if (skip + size <= Number.MAX_SAFE_INTEGER) return { ...this.file(size, end - first), skip };
    throw invalidSize(`${grouped(end)} of these rows are past the limit of 2^53-1 bytes.`);
  }

  fitRows(count: number): Fitted {
    return this.fitPiece({ first: 0, end: count });
  }

  fit(size: number): Fitted {
    if (this.recipe.tail === 'cut') return this.cutAt(size);
    if (size < this.emptySize && this.shape.columnNames) {
      throw invalidSize(
        `This workbook takes ${counted(this.emptySize, 'byte')} without any row.`,
        'Ask for more.',
      );
    }
    if (size < this.emptySize) throw misfit(size, [undefined, this.emptySize]);
    if (this.recipe.tail === 'drop') return this.fitRows(this.countWithin(size));
    if (this.recipe.tail === 'pad') return this.padded(size);

    const exact = this.endingAt(size);
    if (exact) return this.endedFile(size, exact, 0);
    const [below = 0, above] = this.nearestWithoutSpaces(size);
    if (below < size && !this.takesSpacesAfter(below)) throw misfit(size, [below, above]);
    const ending = this.endingAt(below);
    if (ending) return this.endedFile(size, ending, size - below);
    return this.file(size, 0, NOTHING, size - below);
  }

  nearest(size: number): Nearest {
    if (this.recipe.tail === 'cut') return [size, size];
    if (size < this.emptySize) return [undefined, this.emptySize];
    if (this.recipe.tail === 'drop') {
      const count = this.countWithin(size);
      const below = this.sizeOf(count);
      return [below, below === size ? size : this.sizeOf(count + 1)];
    }
    if (this.recipe.tail === 'pad') {
      const isTooSmall =
        size > this.emptySize && size < this.sizeOf(1) && this.shape.padding !== 'anywhere';
      return isTooSmall ? [this.emptySize, this.sizeOf(1)] : [size, size];
    }
    if (this.endingAt(size)) return [size, size];
    const [below = 0, above] = this.nearestWithoutSpaces(size);
    return this.takesSpacesAfter(below) ? [size, size] : [below, above];
  }

  private get endings(): Endings {
    const { format } = this.recipe;
    const endings = endingsOfFormats.get(format) ?? new Endings(format.parts);
    endingsOfFormats.set(format, endings);
    return endings;
  }

  private endingAt(size: number): Ending | undefined {
    return size > this.emptySize ? this.endings.find(this.rows, size - this.overhead) : undefined;
  }

  /** For a size that has no ending of its own. */
  private nearestWithoutSpaces(size: number): Nearest {
    if (size === this.emptySize) return [size, size];
    const [below, above] = this.endings.nearest(this.rows, size - this.overhead);
    return [below === undefined ? this.emptySize : this.overhead + below, this.overhead + above];
  }

  private takesSpacesAfter(size: number): boolean {
    const { padding } = this.shape;
    if (padding === 'if asked') return false;
    return size === this.emptySize ? padding === 'anywhere' : padding !== 'nowhere';
  }

  private sizeOf(count: number): number {
    return count > 0 ? this.overhead + this.rows.sizeOf(count) : this.emptySize;
  }

  private countWithin(size: number): number {
    return this.rows.countWithin(Math.max(0, size - this.overhead));
  }

  private refuseTooMany(count: number): void {
    const passed = this.shape.limits.find((limit) => count > limit.rows);
    if (passed) throw invalidContent(passed.message);
  }

  private cutAt(size: number): Fitted {
    const { head } = this.shape;
    const count = this.rows.countWithin(Math.max(0, size - head.length));
    const endsWithinRow = head.length + this.rows.sizeOf(count) < size;
    this.refuseTooMany(endsWithinRow ? count + 1 : count);
    return { format: this.recipe.format, size, rows: count, head: head.subarray(0, size) };
  }

  private padded(size: number): Fitted {
    const nearest = this.nearest(size);
    if (nearest[0] !== size) throw misfit(size, nearest);
    const count = this.countWithin(size);
    return this.file(size, count, NOTHING, size - this.sizeOf(count));
  }

  private endedFile(size: number, ending: Ending, spaces: number): Fitted {
    const { rows, shape, recipe } = this;
    this.endings.deal(rows, ending);
    const warning = recipe.tail === 'fit' ? undefined : skewWarning(rows.decks, ending, shape);
    const file = this.file(
      size,
      ending.kept + ending.count,
      this.endings.write(rows, ending),
      spaces,
    );
    return { ...file, warning };
  }

  /** `lastRows` are those that do not come from the endless run. */
  private file(size: number, rows: number, lastRows: Uint8Array = NOTHING, spaces = 0): Fitted {
    this.refuseTooMany(rows);
    const { head, foot, rowEnd, lastRowEnd } = this.shape;
    const tail = Buffer.concat([
      lastRows.subarray(0, Math.max(0, lastRows.length - rowEnd)),
      Buffer.alloc(spaces, SPACE),
      rows > 0 ? lastRowEnd : NOTHING,
      foot,
    ]);
    const file = { format: this.recipe.format, size, rows, head, tail };
    return this.shape.columnNames ? asWorkbook(file, this.shape) : file;
  }
}
