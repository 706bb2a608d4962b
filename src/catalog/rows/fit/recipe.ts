// This folder finds the rows that give a file its size. This file handles sizes in rows, the header
// and footer, and the option --tail. To end exactly at a size in bytes, closing.ts chooses the
// lengths of the last rows.

import type { Fitted, Nearest, RowRange } from '../../../content/content';
import { KeyStream, keyOf } from '../../../content/key-stream';
import { isPlainText } from '../../../content/lines';
import type { Ingredients } from '../../../content/modifiers';
import { SPACE } from '../../../content/utf8';
import { type FastfillError, invalidContent, invalidOption, invalidSize } from '../../../errors';
import { msg, option } from '../../../messages';
import { counted, grouped } from '../../../printable';
import type { TypedRecipe } from '../../definition';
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

export interface RowsRecipe extends TypedRecipe {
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
    !shape.sheet && isPlainText(shape.head) && isPlainText(shape.foot) && arePlainText(shape.parts)
  );
}

function misfit(size: number, [below, above = 0]: Nearest): FastfillError {
  const cause = `Whole rows cannot add up to ${counted(size, 'byte')}.`;
  const cut = option('tail', 'cut');
  if (below === undefined) {
    return invalidSize(cause, msg`The smallest size is ${above}. ${cut} stops within a row.`);
  }
  return invalidSize(
    cause,
    msg`Use ${below} or ${above}; or ${option('tail', 'drop')} to round down, or ${cut} to stop within a row.`,
  );
}

/**
 * The possible lengths of a format's rows are computed once, and reused for every file of a set.
 */
const endingsOfFormats = new WeakMap<RowsFormat, Endings>();

/** Fits the rows of one seed to a size. */
export class RowFitter {
  private readonly rows: Rows;
  private readonly shape: RowShape;
  /** The size of a file that has no rows. */
  private readonly emptySize: number;
  /** The bytes that a file with rows has apart from those rows. */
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

  /**
   * Returns a fitter for a piece of --split. In a workbook, each piece numbers its sheet's rows
   * from 1.
   */
  static forPiece(recipe: RowsRecipe, first: number, seed: string | undefined): RowFitter {
    const format = recipe.shape.sheet ? formatOfSheet(recipe.format, first) : recipe.format;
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
    if (size < this.emptySize && this.shape.sheet) {
      throw invalidSize(
        `This workbook takes ${counted(this.emptySize, 'byte')} without any row.`,
        'Choose a larger size.',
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

  /**
   * Returns the nearest sizes that whole rows can reach without padding. `size` must not be one of
   * them.
   */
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

  /**
   * Builds the content of a file. `lastRows` are the rows whose lengths were chosen, if there are
   * any.
   */
  private file(size: number, rows: number, lastRows: Uint8Array = NOTHING, spaces = 0): Fitted {
    this.refuseTooMany(rows);
    const { head, foot, rowEnd, lastRowEnd, sheet } = this.shape;
    const tail = Buffer.concat([
      lastRows.subarray(0, Math.max(0, lastRows.length - rowEnd)),
      Buffer.alloc(spaces, SPACE),
      rows > 0 ? lastRowEnd : NOTHING,
      foot,
    ]);
    const file = { format: this.recipe.format, size, rows, head, tail };
    return sheet ? asWorkbook(file, this.shape, sheet) : file;
  }
}
