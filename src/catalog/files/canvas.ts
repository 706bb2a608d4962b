// The label at any size in pixels: enlarged by a whole factor, in the middle. Its edges are drawn out
// to fill the rest.
import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { type Option, toText } from '../../options/values';
import { excerpt, grouped } from '../../printable';
import type { Pixels } from './file-type';
import { COLUMNS, ROWS } from './picture';

const LONGEST_SIDE = 16_384;

export const pixelsOption: Option<string, Pixels> = {
  placeholder: 'WxH',
  help: 'png and jpeg: the size in pixels, as in 4000x3000',
  read(value, name) {
    const typed = toText(value, name);
    const [width, height] = /^\s*(\d+)\s*[x\xd7]\s*(\d+)\s*$/i
      .exec(typed)
      ?.slice(1)
      .map(Number) ?? [0, 0];
    if (Math.min(width, height) >= 1 && Math.max(width, height) <= LONGEST_SIDE)
      return { width, height };
    throw invalidOption(
      msg`Expected WxH for ${option(name)}, but received ${excerpt(typed)}.`,
      `Write it like 4000x3000, with 1 to ${grouped(LONGEST_SIDE)} a side.`,
    );
  },
};

/** The label's column for each x, and its row for each y. */
export interface Canvas {
  columnAt: Uint8Array;
  rowAt: Uint8Array;
}

/** Cells that are large enough line up with a grid of so many pixels. */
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
