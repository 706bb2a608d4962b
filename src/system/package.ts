import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** This code runs from a bundle in dist/. */
export const packageRoot: string = join(__dirname, '..');

interface Parts {
  'iconv-lite': typeof import('iconv-lite');
}

/** Loads what few jobs need. */
export function loadPart<Name extends keyof Parts>(name: Name): Parts[Name] {
  return require(name);
}

export function packageVersion(): string {
  const manifest = readFileSync(join(packageRoot, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
