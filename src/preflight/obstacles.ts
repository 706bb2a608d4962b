// What would keep a complete file from taking its name, found before its first byte.
import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readFileSync,
  rmdirSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { FastfillError } from '../errors';
import { quote } from '../printable';
import { codeOf, failureOf, systemError } from '../system/failure';
import { attempt, hasCode } from '../system/fs';
import { O_PATH, temporaryNameIn, within } from '../system/paths';
import { askTool } from '../system/tool';
import type { Volume } from '../system/volume';

const TAKES_ANY_NAME = ['ext', 'xfs', 'btrfs', 'memory', 'overlay'];
const IN_PLACE = 'Pass --in-place to write into it, though a failure would then lose its content.';

function obstacle(code: string, name: string, cause: string, remedy: string): FastfillError {
  const message = `Cannot write ${quote(name)}: ${cause} (${code}).\n${remedy}`;
  return new FastfillError(code, message, { syscall: 'rename', path: name });
}

function errorFrom(call: () => void): unknown {
  try {
    return call();
  } catch (error) {
    return error;
  }
}

function mountOf(path: string): string | undefined {
  return attempt(() => {
    const fd = openSync(path, O_PATH);
    try {
      return /^mnt_id:.*/m.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1'))?.[0];
    } finally {
      closeSync(fd);
    }
  });
}

/** The last parts of all mount points. For a set, reading them once spares a look at every file. */
export function mountedNames(): Set<string> {
  const table = attempt(() => readFileSync('/proc/self/mounts', 'utf8')) ?? '';
  const unescaped = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) =>
      String.fromCharCode(Number.parseInt(octal, 8)),
    );
  return new Set(table.split('\n').map((line) => basename(unescaped(line.split(' ')[1] ?? ''))));
}

async function whyProtected(path: string, name: string): Promise<FastfillError> {
  const flagsOf = async (file: string): Promise<string> =>
    (await askTool('lsattr', ['-d', '--', file]))?.split(' ')[0] ?? '';
  if (/[ai]/.test(await flagsOf(path))) {
    return obstacle('EPERM', name, 'it is immutable or append-only', 'chattr can change that.');
  }
  // The kernel lets no one write to swap in place either.
  if (
    attempt(() => readFileSync('/proc/swaps', 'utf8'))?.includes(
      `/${basename(path).replaceAll(' ', '\\040')} `,
    )
  ) {
    return obstacle('EPERM', name, 'it is an active swap file', 'Run swapoff on it first.');
  }
  const cause = /[ai]/.test(await flagsOf(dirname(path)))
    ? 'its folder is immutable or append-only'
    : "it is another user's in a sticky folder, or is otherwise protected";
  return obstacle('EPERM', name, cause, remedyFor(path));
}

function remedyFor(path: string): string {
  const isWritable = errorFrom(() => accessSync(path, constants.W_OK)) === undefined;
  return isWritable ? IN_PLACE : 'Check the permissions of the file and its folder.';
}

/** For a regular file that a rename is to replace. */
export async function refuseIrreplaceable(
  path: string,
  name: string,
  mounted?: Set<string>,
): Promise<void> {
  if (process.platform !== 'linux') return;
  if ((mounted?.has(basename(path)) ?? true) && mountOf(path) !== mountOf(dirname(path))) {
    throw obstacle('EBUSY', name, 'it is a mount point, which cannot be replaced', remedyFor(path));
  }
  // rmdir makes every check that a rename would, and only then finds that this is no folder.
  const error = errorFrom(() => rmdirSync(path));
  if (hasCode(error, 'EPERM')) throw await whyProtected(path, name);
  if (hasCode(error, 'EACCES')) {
    throw obstacle('EACCES', name, 'its folder is not writable', remedyFor(path));
  }
  if (hasCode(error, 'EROFS')) throw systemError({ code: 'EROFS', syscall: 'open' }, name, 'write');
}

/** A named draft can be made in an append-only folder, but neither renamed nor removed. */
export async function refuseAppendOnlyFolder(folder: string, name: string): Promise<void> {
  if (!/^[\w-]*a/.test((await askTool('lsattr', ['-d', '--', folder])) ?? '')) return;
  throw obstacle('EPERM', name, 'its folder is append-only', 'Pass --in-place.');
}

/** FAT and network volumes each forbid names of their own, so the name is tried in a scratch folder. */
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
