// A small real document, and filler that brings it to the size. docs/files.md is their manual.

import { invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { grouped } from '../../printable';
import type { Fitted, Maker, Nearest, Recipe } from '../content';
import { keyBytes, keyOf } from '../key-stream';
import type { Ingredients } from '../modifiers';
import { docx } from './docx';
import type { FileType } from './file-type';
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

export interface FileRecipe extends Recipe {
  type: string;
}

function prepare({ type = '' }: Ingredients): FileRecipe {
  return { kind: 'frames', type, fitsBySeed: true };
}

function fit({ type }: FileRecipe, size: number, seed: string | undefined): Fitted {
  const { least, most = Number.MAX_SAFE_INTEGER, filler, wrap } = TYPES_BY_NAME[type];
  if (size < least || size > most) {
    throw invalidSize(
      msg`${option('type', type)} cannot make a file of ${grouped(size)} bytes.`,
      `Choose a size from ${grouped(least)} to ${grouped(most)} bytes.`,
    );
  }
  const code = keyBytes(keyOf(seed)).toString('hex', 0, 4).toUpperCase();
  const lines = [`${grouped(size)} bytes`, `Code ${code}`, 'A test file made by fastfill'];
  return { format: filler, size, ...wrap({ size, code, lines }) };
}

function nearest({ type }: FileRecipe, size: number): Nearest {
  const { least, most = Number.MAX_SAFE_INTEGER } = TYPES_BY_NAME[type];
  if (size < least) return [undefined, least];
  return size > most ? [most, undefined] : [size, size];
}

const maker: Maker<Ingredients, FileRecipe, FramesFormat> = {
  kind: 'frames',
  prepare,
  fit,
  nearest,
  renderer: framesRenderer,
};

const types = {
  png: ['png'],
  jpeg: ['jpg', 'jpeg'],
  pdf: ['pdf'],
  zip: ['zip'],
  docx: ['docx'],
  xlsx: ['xlsx'],
  mp4: ['mp4'],
  wav: ['wav'],
} satisfies Record<keyof typeof TYPES, string[]>;

export const files = { choices: {}, modifiers: {}, types, typeTakes: ['seed'] as const, maker };
