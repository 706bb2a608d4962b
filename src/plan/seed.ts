import { invalidOption } from '../errors';
import { type ContentKind, isSeeded } from './combinations';
import { flagOf, type Options } from './options';

const NO_KEY = new Uint8Array(16);

const crypto = (): typeof import('node:crypto') => require('node:crypto');

/** `needs` names the option, if any, under which a drawn seed could not be the right one. */
export function chooseSeed(
  kind: ContentKind,
  options: Options,
  needs?: string,
): string | undefined {
  if (!isSeeded(kind) || options.seed !== undefined) return options.seed;
  if (needs === undefined) return crypto().randomBytes(8).toString('hex');
  throw invalidOption(
    `${needs} of ${flagOf(kind)} needs --seed.`,
    'Give the one seed that the whole file is written with.',
  );
}

export function keyOf(seed: string | undefined): Uint8Array {
  return seed === undefined
    ? NO_KEY
    : crypto().createHash('sha256').update(seed).digest().subarray(0, 16);
}
