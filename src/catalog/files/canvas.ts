// Scales the label's picture to the size of --pixels. It is enlarged by a whole factor and centred,
// and its edges are stretched to fill the rest.
import type { Pixels } from './file-writer';
import { COLUMNS, ROWS } from './picture';

/** For each x, the column of the picture that it shows, and for each y, the row. */
export interface Canvas {
  columnAt: Uint8Array;
  rowAt: Uint8Array;
}

/** If the cells are large enough, their edges are aligned with a grid of `grid` pixels. */
export function canvasOf({ width, height }: Pixels, grid = 1): Canvas {
  const fitting = Math.max(1, Math.floor(Math.min(width / COLUMNS, height / ROWS)));
  const unit = fitting >= grid ? grid : 1;
  const scale = fitting - (fitting % unit);
  const axis = (pixels: number, cells: number): Uint8Array => {
    const margin = unit * Math.floor((pixels - cells * scale) / (2 * unit));
    const cellAt = (_: unknown, at: number): number =>
      Math.min(Math.max(Math.floor((at - margin) / scale), 0), cells - 1);
    return Uint8Array.from({ length: pixels }, cellAt);
  };
  return { columnAt: axis(width, COLUMNS), rowAt: axis(height, ROWS) };
}
