// Fits rows, and what stands round them, to a size in bytes or in rows.

import { type FastfillError, invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { counted, grouped } from '../../printable';
import { type Fitted, isPlainText, type Nearest, type Recipe } from '../content';
import { KeyStream, keyOf } from '../key-stream';
import type { Ingredients } from '../modifiers';
import { SPACE } from '../utf8';
import { Closer } from './closing';
import type { RowShape } from './forms';
import { extentOf, type Part, type RowsFormat } from './parts';
import { Rows } from './render';

const BLOCK_BYTES = 256 << 10;

function formatOf(parts: Part[]): RowsFormat {
  const { most } = extentOf(parts);
  let blockRows = 256;
  while (blockRows > 4 && blockRows * most > BLOCK_BYTES) blockRows /= 2;
  return { kind: 'rows', parts, blockRows };
}

function arePlainText(parts: Part[]): boolean {
  return parts.every(
    ({ prefix, text, inner }) => isPlainText(prefix) && isPlainText(text) && arePlainText(inner),
  );
}

function misfit(size: number, [below, above = 0]: Nearest): FastfillError {
  const cause = `Whole rows cannot add up to ${counted(size, 'byte')}.`;
  if (below === undefined)
    return invalidSize(
      cause,
      msg`The least size is ${above}. ${option('tail', 'cut')} stops within a row.`,
    );
  return invalidSize(
    cause,
    msg`Use ${below} or ${above}; or ${option('tail', 'drop')} to round down, or ${option('tail', 'cut')} to stop within a row.`,
  );
}

export function rowsRecipe(shape: RowShape, tail: Ingredients['tail']): Recipe {
  const { parts, head, foot, rowEnd, lastRowEnd, padding } = shape;
  const format = formatOf(parts);
  const keys = new KeyStream();
  const emptySize = head.length + foot.length;
  /** A file's size, less that of its rows, if it has any. */
  const frame = emptySize + lastRowEnd.length - rowEnd;
  let madeCloser: Closer | undefined;
  const closer = (): Closer => {
    madeCloser ??= new Closer(parts);
    return madeCloser;
  };

  const rowsOf = (seed: string | undefined): Rows => {
    keys.use(keyOf(seed));
    return new Rows(format, keys);
  };

  const finish = (
    size: number,
    rows: number,
    closers: Uint8Array = Buffer.alloc(0),
    spaces = 0,
  ): Fitted => {
    shape.refuseTooMany(rows);
    const ending = [
      closers.subarray(0, Math.max(0, closers.length - rowEnd)),
      Buffer.alloc(spaces, SPACE),
    ];
    return {
      format,
      size,
      rows,
      head,
      tail: Buffer.concat([...ending, ...(rows > 0 ? [lastRowEnd] : []), foot]),
    };
  };

  const sizeOf = (rows: Rows, count: number): number =>
    count > 0 ? frame + rows.sizeOf(count) : emptySize;
  const countWithin = (rows: Rows, size: number): number =>
    rows.countWithin(Math.max(0, size - frame));

  /** Without padding. */
  const wholeSizesNear = (rows: Rows, size: number): Nearest => {
    if (size <= emptySize) return [size === emptySize ? size : undefined, emptySize];
    if (tail === 'drop') {
      const count = countWithin(rows, size);
      const below = sizeOf(rows, count);
      return [below, below === size ? size : sizeOf(rows, count + 1)];
    }
    if (closer().find(rows, size - frame)) return [size, size];
    const [below, above] = closer().nearest(rows, size - frame);
    return [below === undefined ? emptySize : frame + below, frame + above];
  };

  const sizesNear = (rows: Rows, size: number): Nearest => {
    const [below, above] = wholeSizesNear(rows, size);
    const pads = below === emptySize ? padding === 'anywhere' : padding !== 'nowhere';
    return below !== undefined && pads && tail !== 'drop' ? [size, size] : [below, above];
  };

  const fitted = (size: number, seed: string | undefined): Fitted => {
    const rows = rowsOf(seed);
    if (tail === 'cut') {
      const count = rows.countWithin(Math.max(0, size - head.length));
      shape.refuseTooMany(count + (head.length + rows.sizeOf(count) < size ? 1 : 0));
      return { format, size, rows: count, head: head.subarray(0, size) };
    }
    const exact =
      tail === 'drop' || size <= emptySize ? undefined : closer().find(rows, size - frame);
    if (exact) return finish(size, exact.kept + exact.count, closer().write(rows, exact));
    const [whole] = wholeSizesNear(rows, size);
    if (whole === undefined) throw misfit(size, [whole, emptySize]);
    if (tail === 'drop') return finish(whole, countWithin(rows, whole));
    const near = whole === size ? undefined : sizesNear(rows, size);
    if (near && near[0] !== size) throw misfit(size, near);
    const closing = whole > emptySize ? closer().find(rows, whole - frame) : undefined;
    if (!closing) return finish(size, 0, undefined, size - whole);
    return finish(size, closing.kept + closing.count, closer().write(rows, closing), size - whole);
  };

  return {
    fit: fitted,
    fitRows(count, seed) {
      const size = sizeOf(rowsOf(seed), count);
      if (size <= Number.MAX_SAFE_INTEGER) return finish(size, count);
      throw invalidSize(`${grouped(count)} of these rows are past the limit of 2^53-1 bytes.`);
    },
    nearest: tail === 'cut' ? undefined : (size, seed) => sizesNear(rowsOf(seed), size),
    fitsBySeed: true,
    warnings: shape.warnings,
    isPlainText: () => isPlainText(head) && isPlainText(foot) && arePlainText(parts),
  };
}
