import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** The build puts it in. */
declare const PACKAGE_VERSION: string;
export const VERSION: string = PACKAGE_VERSION;

/** Undefined where a bundler has copied this code out of the package. */
export function packageRoot(): string | undefined {
  const isHome = typeof __dirname === 'string' && existsSync(join(__dirname, 'fastfill.1'));
  return isHome ? join(__dirname, '..') : undefined;
}

/** A bundle of its own, since few jobs need it. */
export function loadEncodings(): typeof import('iconv-lite') {
  return require('./encodings.js');
}
