import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from './fs';

/** The build puts it in. */
declare const PACKAGE_VERSION: string;
export const VERSION: string = PACKAGE_VERSION;

function findRoot(): string | undefined {
  if (typeof __dirname !== 'string') return undefined;
  const root = join(__dirname, '..');
  const manifest = attempt(() => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')));
  return manifest?.name === 'fastfill' ? root : undefined;
}

let found: { root?: string } | undefined;

/** Undefined where a bundler has copied this code out of the package. */
export function packageRoot(): string | undefined {
  found ??= { root: findRoot() };
  return found.root;
}

/** A bundle of its own, since few jobs need it. */
export function loadEncodings(): typeof import('iconv-lite') {
  return require('./encodings.js');
}
