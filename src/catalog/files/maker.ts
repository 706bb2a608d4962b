// Fits a valid file to a size: its type writes the head and tail, and the filler takes the rest.

import type { Fitted, Maker, Nearest, Recipe } from '../../content/content';
import { keyBytes, keyOf } from '../../content/key-stream';
import type { Ingredients } from '../../content/modifiers';
import { invalidOption, invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { grouped } from '../../printable';
import { TYPES_BY_NAME } from './file-types';
import type { Label, Pixels } from './file-writer';
import { type FramesFormat, framesRenderer } from './frames';
import type { modifiers } from './options';

/**
 * The smallest size for --pixels is measured with this label, as no small file's label takes much
 * more room.
 */
const BUSY_LABEL = { size: 9_000_000, code: '00000000' };
const SPARE_FRACTION = 1 / 4;
const SIZE_UNIT = 1000;

type Options = Ingredients<typeof modifiers>;

export interface FileRecipe extends Recipe {
  type: string;
  pixels?: Pixels;
  least: number;
  most: number;
}

function labelOf(size: number, code: string): Label {
  return {
    size,
    code,
    lines: [`${grouped(size)} bytes`, `Code ${code}`, 'A test file made by fastfill'],
  };
}

function prepare({ type = '', pixels }: Options): FileRecipe {
  const { mime, writer } = TYPES_BY_NAME[type];
  const { least, most = Number.MAX_SAFE_INTEGER, wrapPixels } = writer;
  const recipe = { kind: 'frames', type, mime, fitsBySeed: true, least, most };
  if (!pixels) return recipe;
  if (!wrapPixels) {
    throw invalidOption(
      msg`${option('pixels')} does not apply to ${option('type', type)}.`,
      'It goes with png and jpeg.',
    );
  }
  const { length } = wrapPixels(labelOf(BUSY_LABEL.size, BUSY_LABEL.code), pixels).head;
  const units = Math.ceil((length * (1 + SPARE_FRACTION)) / SIZE_UNIT + SPARE_FRACTION);
  return { ...recipe, pixels, least: units * SIZE_UNIT };
}

function fit(
  { type, pixels, least, most }: FileRecipe,
  size: number,
  seed: string | undefined,
): Fitted {
  if (size < least || size > most) {
    throw invalidSize(
      msg`${option('type', type)} cannot make a file of ${grouped(size)} bytes${pixels ? ' with these pixels' : ''}.`,
      `Choose a size from ${grouped(least)} to ${grouped(most)} bytes.`,
    );
  }
  const { filler, wrap, wrapPixels } = TYPES_BY_NAME[type].writer;
  const label = labelOf(size, keyBytes(keyOf(seed)).toString('hex', 0, 4).toUpperCase());
  return {
    format: filler,
    size,
    ...(pixels && wrapPixels ? wrapPixels(label, pixels) : wrap(label)),
  };
}

function nearest({ least, most }: FileRecipe, size: number): Nearest {
  if (size < least) return [undefined, least];
  return size > most ? [most, undefined] : [size, size];
}

export const maker: Maker<Options, FileRecipe, FramesFormat> = {
  prepare,
  fit,
  nearest,
  renderer: framesRenderer,
};
