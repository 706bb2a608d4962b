// The files of --split with a size in rows. Each file holds whole rows, and repeats any header.

import { makerOf } from '../catalog';
import type { Fitted, RowRange } from '../content/content';
import type { FileList, PlannedFile } from './files';
import { fitContent } from './fit';
import { namesOfSet } from './names';
import type { Plan } from './plan';
import { pieceCount } from './split-files';

type Piece = Omit<PlannedFile, 'path' | 'position'>;

export function rowPieces(plan: Plan, total: number, rowsEach: number): FileList {
  const { recipe, seed } = plan;
  const { fitPiece } = makerOf(recipe);
  const names = namesOfSet(plan.path, pieceCount(total, rowsEach), plan.fanout);
  const firstRows = (rows: number): Fitted => fitContent(recipe, { kind: 'rows', rows }, seed);
  const rowsOf = (index: number): RowRange => ({
    first: index * rowsEach,
    end: Math.min(total, (index + 1) * rowsEach),
  });
  let whole: Fitted | undefined;

  const pieceAt = (index: number): Piece => {
    const range = rowsOf(index);
    if (fitPiece) {
      const content = fitPiece(recipe, range, seed);
      return { content, start: 0, length: content.size };
    }
    whole ??= firstRows(total);
    const start = firstRows(range.first).size;
    const length = firstRows(range.end).size - start;
    return { content: whole, start, length, rows: range.end - range.first };
  };
  // Computing the last piece throws if the content cannot have so many rows. Every --part of the
  // job thus fails alike, and not only the last one.
  pieceAt(names.count - 1);
  return {
    names,
    isSet: true,
    lengthOf: (index) => pieceAt(index).length,
    fileAt: (index) => ({ ...pieceAt(index), path: names.nameOf(index), position: 0, seed }),
    quickTotals: () => undefined,
  };
}
