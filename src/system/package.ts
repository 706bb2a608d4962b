import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from './fs';

/** scripts/bundle.js replaces this with the version in package.json. */
declare const PACKAGE_VERSION: string;
export const VERSION: string = PACKAGE_VERSION;

function findRoot(): string | undefined {
  if (typeof __dirname !== 'string') return undefined;
  const root = join(__dirname, '..');
  const manifest = attempt(() => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')));
  return manifest?.name === 'fastfill' ? root : undefined;
}

let found: { root?: string } | undefined;

/**
 * Returns the package's folder, or undefined if a bundler has copied this code out of the package.
 */
export function packageRoot(): string | undefined {
  found ??= { root: findRoot() };
  return found.root;
}

/** Loads iconv-lite. It has a bundle of its own, because it is large and few jobs need it. */
export function loadEncodings(): typeof import('iconv-lite') {
  return require('./encodings.js');
}

/** Loads the parser that finds the line of a fault in JSON. Only job files need it. */
export function loadJsonParser(): typeof import('jsonc-parser') {
  return require('./json-parser.js');
}
