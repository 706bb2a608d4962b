// A small real document, and filler that brings it to the size. docs/files.md is their manual.

import { invalidSize } from '../../errors';
import { msg, option } from '../../messages';
import { grouped } from '../../printable';
import type { Nearest, Recipe } from '../content';
import { keyBytes, keyOf } from '../key-stream';
import type { Ingredients } from '../modifiers';
import { docx } from './docx';
import type { FileType } from './file-type';
import { framesRenderer } from './frames';
import { jpeg } from './jpeg';
import { mp4 } from './mp4';
import { pdf } from './pdf';
import { png } from './png';
import { wav } from './wav';
import { xlsx } from './xlsx';
import { zip } from './zip';

const TYPES = { png, jpeg, pdf, zip, docx, xlsx, mp4, wav };
type Name = keyof typeof TYPES;

function recipe({ type }: Ingredients): Recipe {
  const { least, most = Number.MAX_SAFE_INTEGER, filler, wrap }: FileType = TYPES[type as Name];
  return {
    fit(size, seed) {
      if (size < least || size > most) {
        throw invalidSize(
          msg`${option('type', type)} cannot make a file of ${grouped(size)} bytes.`,
          `Choose a size from ${grouped(least)} to ${grouped(most)} bytes.`,
        );
      }
      const code = keyBytes(keyOf(seed)).toString('hex', 0, 4).toUpperCase();
      const lines = [`${grouped(size)} bytes`, `Code ${code}`, 'A test file made by fastfill'];
      return { format: filler, size, ...wrap({ size, code, lines }) };
    },
    nearest: (size): Nearest => [
      size < least ? undefined : Math.min(size, most),
      size > most ? undefined : Math.max(size, least),
    ],
    fitsBySeed: true,
    isPlainText: () => false,
  };
}

const types = Object.fromEntries(
  Object.entries(TYPES).map(([name, { extensions }]) => [name, extensions]),
) as Record<Name, string[]>;

export const files = {
  kind: 'frames',
  choices: {},
  modifiers: {},
  types,
  typeTakes: ['seed'] as const,
  recipe,
  renderer: framesRenderer,
};
