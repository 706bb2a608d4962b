// This folder makes valid files, such as `--type png`: a small real document that shows the file's
// size, and filler that the format's readers skip. The document is the content's head and tail, and
// the filler is its body. docs/files.md is the manual, and file-types.ts lists the formats.

import type { Fitted, Maker, Nearest, Recipe } from '../../content/content';
import { keyBytes, keyOf } from '../../content/key-stream';
import type { Ingredients } from '../../content/modifiers';
import { invalidOption, invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { excerpt, grouped } from '../../printable';
import { type Option, toText } from '../../values/option';
import { TYPES_BY_NAME } from './file-types';
import type { Label, Pixels } from './file-writer';
import { type FramesFormat, framesRenderer } from './frames';

export { FILE_TYPES as types } from './file-types';

export const kind = 'frames';

const LONGEST_SIDE = 16_384;

const pixels: Option<string, Pixels> = {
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
      `Write it like 4000x3000, with 1 to ${grouped(LONGEST_SIDE)} pixels on each side.`,
    );
  },
};

export const modifiers = {
  /** For `png` and `jpeg`: the size in pixels, such as `4000x3000`. */
  pixels,
};

export const typeTakes = ['seed', 'pixels'] as const;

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
