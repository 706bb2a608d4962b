// Finds, before any write, the reasons why a finished file could not be given its name.

import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Engine } from '../engine/engine';
import { MadeFolders } from '../engine/made-folders';
import { FastfillError } from '../errors';
import { enable, msg, type Text } from '../messages';
import { quote } from '../printable';
import { codeOf, failureOf, NO_RENAME, systemError } from '../system/failure';
import { attempt, hasCode } from '../system/fs';
import { mountIdOf } from '../system/mounts';
import { within } from '../system/paths';
import { fileFlags } from '../system/programs';
import type { Storage } from '../system/storage';
import { temporaryNameIn } from '../system/temporary-names';
import type { Volume } from '../system/volume';

const TAKES_ANY_NAME = ['ext', 'xfs', 'btrfs', 'memory', 'overlay'];
const IN_PLACE = msg`Pass ${enable('inPlace')} to write into it, though a failure would then lose its content.`;

function obstacle(code: string, name: string, cause: string, remedy: Text): FastfillError {
  const message = msg`Cannot write ${quote(name)}: ${cause} (${code}).\n${remedy}`;
  return new FastfillError(code, message, { syscall: 'rename', path: name });
}

function errorFrom(call: () => void): unknown {
  try {
    return call();
  } catch (error) {
    return error;
  }
}

async function isImmutableOrAppendOnly(path: string): Promise<boolean> {
  const [flags] = await fileFlags(path);
  return /[ai]/.test(flags);
}

function isActiveSwap(path: string): boolean {
  const swaps = attempt(() => readFileSync('/proc/swaps', 'utf8')) ?? '';
  return swaps.includes(`/${basename(path).replaceAll(' ', '\\040')} `);
}

async function whyProtected(path: string, name: string): Promise<FastfillError> {
  if (await isImmutableOrAppendOnly(path)) {
    return obstacle('EPERM', name, 'it is immutable or append-only', 'chattr can change that.');
  }
  // --in-place is no remedy here, because the kernel allows no write to an active swap file.
  if (isActiveSwap(path)) {
    return obstacle('EPERM', name, 'it is an active swap file', 'Run swapoff on it first.');
  }
  const cause = (await isImmutableOrAppendOnly(dirname(path)))
    ? 'its folder is immutable or append-only'
    : "it is another user's in a sticky folder, or is otherwise protected";
  return obstacle('EPERM', name, cause, remedyFor(path));
}

function remedyFor(path: string): Text {
  const isWritable = errorFrom(() => accessSync(path, constants.W_OK)) === undefined;
  return isWritable ? IN_PLACE : 'Check the permissions of the file and its folder.';
}

/** Refuses an existing regular file that a rename could not replace. */
export async function refuseIrreplaceable(
  path: string,
  name: string,
  mountPoints?: Set<string>,
): Promise<void> {
  if (process.platform !== 'linux') return;
  const mayBeMounted = mountPoints?.has(basename(path)) ?? true;
  if (mayBeMounted && mountIdOf(path) !== mountIdOf(dirname(path))) {
    throw obstacle('EBUSY', name, 'it is a mount point, which cannot be replaced', remedyFor(path));
  }
  // rmdir is a harmless test. The kernel makes the same permission checks as for a rename, and only
  // then fails because the file is not a folder.
  const error = errorFrom(() => rmdirSync(path));
  if (hasCode(error, 'EPERM')) throw await whyProtected(path, name);
  if (hasCode(error, 'EACCES')) {
    throw obstacle('EACCES', name, 'its folder is not writable', remedyFor(path));
  }
  if (hasCode(error, 'EROFS')) throw systemError({ code: 'EROFS', syscall: 'open' }, name, 'write');
}

export function refuseUnwritableFolder(folder: string, name: string): void {
  const error = errorFrom(() => accessSync(folder, constants.W_OK));
  // If another job has just removed the folder as empty, it will be made again.
  if (error && !hasCode(error, 'ENOENT')) throw systemError(failureOf(error), name, 'write');
}

/**
 * Refuses an append-only folder, in which a temporary file could be neither renamed nor removed.
 */
export async function refuseAppendOnlyFolder(folder: string, name: string): Promise<void> {
  const [flags] = await fileFlags(folder);
  if (!flags.includes('a')) return;
  throw obstacle('EPERM', name, 'its folder is append-only', msg`Pass ${enable('inPlace')}.`);
}

/** The volumes on which a rename has worked, so that a job file of many jobs tries only once. */
const devicesThatRename = new Set<bigint | undefined>();

/**
 * Refuses a mount whose driver has no rename. It is tried on an empty folder, because such a mount
 * may be unable to delete a file. Only ENOSYS counts, since some mounts rename files but no folders.
 */
export function refuseMountWithoutRename(
  name: string,
  folder: string,
  { kind, device }: Storage,
  engine: Engine,
): void {
  if (kind !== 'unknown' || devicesThatRename.has(device)) return;
  const made = new MadeFolders(engine);
  const [first, second] = [temporaryNameIn(folder), temporaryNameIn(folder)];
  const error = errorFrom(() => {
    made.make(first);
    made.make(second, () => renameSync(first, second));
    devicesThatRename.add(device);
    rmdirSync(second);
    made.keepAll();
  });
  made.removeEmpty();
  if (!hasCode(error, 'ENOSYS')) return;
  throw systemError({ code: 'ENOSYS', syscall: 'rename' }, name, 'write', NO_RENAME);
}

/** The error for an old file on Mountpoint for Amazon S3. It gives the whole way out at once. */
export function oldFileInBucket(name: string): FastfillError {
  const remedy = msg`Delete it, or mount the bucket with --allow-overwrite and pass ${enable('force')} with ${enable('inPlace')}.`;
  return obstacle('ENOSYS', name, `it exists, and ${NO_RENAME.cause}`, remedy);
}

/**
 * Refuses a name that the file system does not allow. FAT and network file systems each have their
 * own rules, so the name is tested by creating it in a scratch folder.
 */
export function refuseImpossibleName(
  path: string,
  name: string,
  folder: string,
  volume: Volume,
): void {
  const last = basename(path);
  const isPlain = /^[\w-][\w.-]{0,60}$/.test(last) && !/\.$|^(con|prn|aux|nul|com|lpt)/i.test(last);
  if (process.platform === 'win32' || isPlain || TAKES_ANY_NAME.includes(volume.type)) return;
  const scratch = temporaryNameIn(folder);
  if (errorFrom(() => void mkdirSync(scratch, 0o700))) return;
  const error = errorFrom(() => closeSync(openSync(within(scratch, last), 'wx')));
  attempt(() => unlinkSync(within(scratch, last)));
  attempt(() => rmdirSync(scratch));
  if (!hasCode(error, 'EINVAL', 'ENOENT', 'EILSEQ', 'ENAMETOOLONG', 'EPERM')) return;
  const remedy = 'Choose a shorter name, without any of " * : < > ? \\ | or a final dot.';
  throw obstacle(
    codeOf(failureOf(error)),
    name,
    'its file system does not allow that name',
    remedy,
  );
}
