// This folder wraps the operating system: files, paths, volumes, limits, timers and other programs.
// It knows nothing about contents or jobs.
//
// This file wraps Node's file calls in promises, because loading `node:fs/promises` would slow down
// every start.
import type { StatSyncFn, Stats } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';

import { builtin } from './builtin';

// With `import * as fs`, the bundle would copy every export of the module at each start.
const fs = builtin('node:fs');

/** Like `promisify`, but that is put off until the first call, because most jobs make few of these. */
function promisified<Promised extends (...args: never[]) => unknown>(call: {
  (...args: never[]): void;
  __promisify__: Promised;
}): Promised {
  let promised: Promised | undefined;
  return ((...args) => {
    promised ??= promisify(call);
    return promised(...args);
  }) as Promised;
}

export const chmod = promisified(fs.chmod);
export const close = promisified(fs.close);
export const fchmod = promisified(fs.fchmod);
export const fchown = promisified(fs.fchown);
export const fdatasync = promisified(fs.fdatasync);
export const fstat = promisified(fs.fstat);
export const fsync = promisified(fs.fsync);
export const ftruncate = promisified(fs.ftruncate);
export const link = promisified(fs.link);
export const lstat = promisified(fs.lstat);
export const mkdir = promisified(fs.mkdir);
export const open = promisified(fs.open);
export const read = promisified(fs.read);
export const readdir = promisified(fs.readdir);
export const rename = promisified(fs.rename);
export const rmdir = promisified(fs.rmdir);
export const stat = promisified(fs.stat);
export const statfs = promisified(fs.statfs);
export const unlink = promisified(fs.unlink);
export const write = promisified(fs.write);

/**
 * Gives access to the fields that Node adds to an error, such as `code`. Any of them may be absent.
 */
export function errorFields(error: unknown): Partial<NodeJS.ErrnoException> {
  return typeof error === 'object' && error !== null ? error : {};
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(errorFields(error).code ?? '');
}

/** Resolves to the call's result, or to undefined if the file does not exist. */
export async function ifPresent<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

/**
 * The option that makes stat return undefined for a missing file. Throwing takes ten times as long.
 */
export const IF_PRESENT = { throwIfNoEntry: false } as const;

/** Calls `look`, which is statSync or lstatSync. Returns undefined if the file does not exist. */
export function entryAt(path: string, look: StatSyncFn): Stats | undefined {
  const found = look(path, IF_PRESENT);
  if (found) return found;
  try {
    // With IF_PRESENT, newer versions of Node hide ENOTDIR too. A call without it reveals that.
    return fs.statSync(dirname(path)).isDirectory() ? undefined : look(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

/**
 * Returns a text that is the same for all names and descriptors of one file, and for no other file.
 * The ids are read as `bigint`, because on Windows they pass 2^53.
 */
export function identityOf(file: string | number): string | undefined {
  const exactly = { bigint: true } as const;
  const found = attempt(() =>
    typeof file === 'number' ? fs.fstatSync(file, exactly) : fs.statSync(file, exactly),
  );
  return found && `${found.dev}:${found.ino}`;
}

/** Whether two paths or descriptors lead to one file. */
export function isSameFile(a: string | number, b: string | number): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}

/** Returns the call's result, or undefined if it throws. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** Resolves to whether a call succeeded, and never rejects. */
export function succeeds(call: Promise<unknown>): Promise<boolean> {
  return call.then(
    () => true,
    () => false,
  );
}
