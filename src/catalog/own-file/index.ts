// This folder makes --from: a copy of the user's own file, padded to the size with filler that the
// format's readers skip. A PNG, for example, gets extra chunks before its last one. Each format has
// a Padder (padder.ts), which finds the place for the filler.

import { types } from 'node:util';
import type { Fitted, Maker, Nearest } from '../../content/content';
import type { Ingredients } from '../../content/modifiers';
import { LONGEST_SOURCE, sourceName, sourceTooLong } from '../../content/source';
import type { Steps } from '../../content/steps';
import { invalidContent, invalidSize } from '../../errors';
import { grouped } from '../../printable';
import { unlessMeant } from '../../system/meant-paths';
import { file, type Option, type Path, toPath } from '../../values/option';
import type { TypedRecipe } from '../definition';
import { choice } from '../definition';
import { type FramesFormat, framesRenderer } from '../files/frames';
import { PLAIN_RANDOM } from '../random';
import { jpegPadder } from './jpeg';
import { mp4Padder } from './mp4';
import { refusalOf } from './other-formats';
import { BrokenFile, type Layout, type Padder, SAVE_AGAIN, UnsupportedFile } from './padder';
import { pdfPadder } from './pdf';
import { pngPadder } from './png';
import { wavPadder } from './wav';
import { zipPadder } from './zip';

export const kind = 'own';

const from: Option<Path | Uint8Array, string | Uint8Array> = {
  ...file('your own picture, document, ZIP or clip, padded'),
  read: (value, name) => (types.isUint8Array(value) ? value : toPath(value, name)),
};

export const choices = {
  /** Your own picture, PDF, ZIP, Office file, movie or WAV, with filler that its readers skip. */
  from: choice(from, 'seed'),
};

/** PDF comes last, because its signature need not be at the very start of the file. */
const PADDERS: Padder[] = [pngPadder, jpegPadder, zipPadder, wavPadder, mp4Padder, pdfPadder];

interface OwnRecipe extends TypedRecipe {
  file: Buffer;
  layout: Layout;
}

function padderFor(file: Buffer): Padder | undefined {
  return PADDERS.find((padder) => padder.recognises(file));
}

function* recipeOf(file: Buffer, name: string): Steps<OwnRecipe> {
  const padder = padderFor(file);
  try {
    if (!padder) throw refusalOf(file);
    const layout = yield* padder.read(file);
    const recipe = { kind: 'own', type: layout.type, mime: layout.mime, file, layout };
    const former = layout.former && { ...recipe, layout: layout.former };
    return { ...recipe, former };
  } catch (error) {
    if (error instanceof UnsupportedFile) {
      throw invalidContent(`${name} cannot be padded: it is ${error.message}.`, error.remedy);
    }
    if (!(error instanceof BrokenFile)) throw error;
    throw invalidContent(
      `${name} is a cut or damaged ${padder?.name}: ${error.message}.`,
      SAVE_AGAIN,
    );
  }
}

function* readOwnFile(path: string): Steps<OwnRecipe> {
  const recipe = yield* recipeOf(yield path, sourceName(path));
  return { ...recipe, protectedInput: { path, option: 'from' } };
}

function prepare({ from: given = '' }: Ingredients<typeof choices>): Steps<OwnRecipe> {
  if (typeof given === 'string') return readOwnFile(given);
  const name = 'The file in memory';
  if (given.length > LONGEST_SOURCE) throw sourceTooLong(name);
  // The bytes are copied, because the caller may change them while the job runs.
  return recipeOf(Buffer.from(given), name);
}

function nearest({ file, layout }: OwnRecipe, size: number): Nearest {
  const { least, most = Number.MAX_SAFE_INTEGER } = layout;
  if (size < file.length) return [undefined, file.length];
  if (size > file.length && size < least) return [file.length, least];
  return size > most ? [most, undefined] : [size, size];
}

function fit(recipe: OwnRecipe, size: number): Fitted {
  const { file, layout } = recipe;
  const near = nearest(recipe, size);
  if (near[0] !== size) {
    const range = layout.most ? `${layout.least} to ${layout.most}` : `${layout.least} or more`;
    throw invalidSize(
      `This file of ${grouped(file.length)} bytes cannot be padded to ${grouped(size)}.`,
      `Use ${file.length} for a copy, or ${range}.`,
    );
  }
  const padded = size > file.length && padderFor(file)?.pad(file, layout, size);
  if (!padded) return { format: PLAIN_RANDOM, size, head: file };
  const path = recipe.protectedInput?.path;
  const warning = padded.warning && path ? unlessMeant(path, padded.warning) : padded.warning;
  return { ...padded, size, warning };
}

export const maker: Maker<Ingredients<typeof choices>, OwnRecipe, FramesFormat> = {
  prepare,
  fit,
  nearest,
  renderer: framesRenderer,
};
