// Promises over the callback API: loading `node:fs/promises` would slow every start.
import type { Dir, StatSyncFn, Stats } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';

import { builtin } from './builtin';

// Not an import of the whole module, which the bundle would copy at every start.
const fs = builtin('node:fs');

export const chmod = promisify(fs.chmod);
export const close = promisify(fs.close);
export const fchmod = promisify(fs.fchmod);
export const fchown = promisify(fs.fchown);
export const fdatasync = promisify(fs.fdatasync);
export const fstat = promisify(fs.fstat);
export const fsync = promisify(fs.fsync);
export const ftruncate = promisify(fs.ftruncate);
export const link = promisify(fs.link);
export const open = promisify(fs.open);
export const read = promisify(fs.read);
export const rename = promisify(fs.rename);
export const stat = promisify(fs.stat);
export const statfs = promisify(fs.statfs);
export const unlink = promisify(fs.unlink);
export const write = promisify(fs.write);

/** Undefined if the folder cannot be read. Not an import, which would load its module at every start. */
export function openFolder(path: string): Dir | undefined {
  return attempt(() => fs.opendirSync(path, { bufferSize: 1024 }));
}

/** The fields that Node adds to an error, none of which need be there. */
export function errorFields(error: unknown): Partial<NodeJS.ErrnoException> {
  return typeof error === 'object' && error !== null ? error : {};
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(errorFields(error).code ?? '');
}

/** Resolves to undefined where the call finds no such file. */
export async function ifPresent<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

/** Making the error for a missing file would take ten times as long as the call. */
export const IF_PRESENT = { throwIfNoEntry: false } as const;

/** Undefined where there is no such file. */
export function entryAt(path: string, look: StatSyncFn): Stats | undefined {
  const found = look(path, IF_PRESENT);
  if (found) return found;
  if (fs.statSync(dirname(path), IF_PRESENT)?.isDirectory()) return undefined;
  // Later versions of Node keep quiet about ENOTDIR too.
  try {
    return look(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

/** For a question that may have no answer. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** For a step that the job can do without. */
export function succeeds(call: Promise<unknown>): Promise<boolean> {
  return call.then(
    () => true,
    () => false,
  );
}
