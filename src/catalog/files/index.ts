// A small real document, and filler that brings it to the size. docs/files.md is their manual.

import type { Fitted, Maker, Nearest, Recipe } from '../../content/content';
import { keyBytes, keyOf } from '../../content/key-stream';
import type { Ingredients } from '../../content/modifiers';
import { invalidOption, invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { grouped } from '../../printable';
import { pixelsOption } from './canvas';
import { docx } from './docx';
import type { FileType, Label, Pixels } from './file-type';
import { type FramesFormat, framesRenderer } from './frames';
import { jpeg } from './jpeg';
import { mp4 } from './mp4';
import { pdf } from './pdf';
import { png } from './png';
import { wav } from './wav';
import { xlsx } from './xlsx';
import { zip } from './zip';

const TYPES = { png, jpeg, pdf, zip, docx, xlsx, mp4, wav };
const TYPES_BY_NAME: Record<string, FileType> = TYPES;

/** A picture's least size is measured with this label, since no small file's label is much longer. */
const BUSY_LABEL = { size: 9_000_000, code: '00000000' };
const SPARE_FRACTION = 1 / 4;
const SIZE_UNIT = 1000;

const modifiers = {
  /** For `png` and `jpeg`: the size in pixels, such as `4000x3000`. */
  pixels: pixelsOption,
};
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
  const { least, most = Number.MAX_SAFE_INTEGER, mime, wrapPixels } = TYPES_BY_NAME[type];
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
  const { filler, wrap, wrapPixels } = TYPES_BY_NAME[type];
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

const maker: Maker<Options, FileRecipe, FramesFormat> = {
  kind: 'frames',
  prepare,
  fit,
  nearest,
  renderer: framesRenderer,
};

const extensionsOfTypes = Object.entries(TYPES).map(([name, { extensions }]) => [name, extensions]);
const types: Record<keyof typeof TYPES, string[]> = Object.fromEntries(extensionsOfTypes);

export function mimeOfType(type: string): string | undefined {
  return TYPES_BY_NAME[type]?.mime;
}

export const files = {
  choices: {},
  modifiers,
  types,
  typeTakes: ['seed', 'pixels'] as const,
  maker,
};
