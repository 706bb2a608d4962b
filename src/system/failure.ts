// Words the errors of system calls, in the same way for both engines.

import { getSystemErrorMap } from 'node:util';
import { FastfillError, withRemedy } from '../errors';
import { enable, msg, option, type Text } from '../messages';
import { quote } from '../printable';
import { builtin } from './builtin';
import { errorFields } from './fs';
import { hasStrayTilde, isAddress, isWindows } from './paths';

export interface SystemFailure {
  /** A POSIX name such as `ENOSPC`, or an errno value in decimal. */
  code: string;
  syscall: string;
}

const WINDOWS_SYNONYMS: Record<string, string> = { EPERM: 'EACCES', EOF: 'EPIPE', UNKNOWN: 'EIO' };

const CAUSES: Record<string, string> = {
  EAGAIN: 'the system allows no more threads',
  EBADF: 'that file descriptor is not open, or not in this direction',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'it already exists',
  EFBIG: "it would pass the file system's size limit (4 GiB on FAT32), or that of ulimit -f",
  EIO: 'the device reported an input/output error',
  EISDIR: 'it is a folder',
  ENOENT: 'no such file or folder',
  ENOSPC: 'no space left on the volume',
  ENOTDIR: 'a part of the path is not a folder',
  ERR_ACL: 'its access list cannot be copied to a new file here',
  ERR_UNSUPPORTED_TARGET: 'it is a block device or a socket',
  ERR_WRONG_LENGTH: 'the storage took all of its bytes, but now gives it another length',
};

const REMEDIES: Record<string, Text> = {
  EACCES: 'Check the permissions of the file and its folder.',
  EAGAIN: 'Raise the limit on processes (ulimit -u), or end some programs.',
  EBUSY: 'Close the program that is using it.',
  EDQUOT: 'Free some space, or choose a smaller size.',
  EEXIST: msg`Pass ${enable('force')} to replace it.`,
  EFBIG: msg`Choose a smaller size, or ${option('split')} it.`,
  EISDIR: 'Name a file.',
  ENOMEM: msg`Lower ${option('bufferSize')} or ${option('threads')}.`,
  ENOSPC: 'Free some space, or choose a smaller size.',
  ERR_WRONG_LENGTH: "The storage has lost data. The mount's log may have the cause.",
  ERR_ACL: msg`Pass ${enable('inPlace')} to keep it.`,
};

/** A cause and a remedy that replace those of an error's code. */
export interface Advice {
  cause: string;
  remedy: Text;
}

export const NO_RENAME: Advice = {
  cause: 'its file system refuses to rename a finished file into place',
  remedy: msg`Pass ${enable('inPlace')} to write under the final name, though a failure would then leave an incomplete file there.`,
};

export const NO_PARTS: Advice = {
  cause: 'this mount takes a file only whole, from its start to its end',
  remedy: msg`Leave out ${option('part')}, or make several files with ${option('split')}.`,
};

const STRAY_TILDE = isWindows
  ? 'Nothing has expanded the ~. Write the full path of the home folder.'
  : 'A shell expands ~ only outside quotes: write ~/"name", or ./~ for a folder whose name is ~.';

export const USE_PIPE_OR_MOUNT =
  'Mount that storage, or use the name - and a pipe to or from a program that reaches it.';

/** Explains why a name that is no ordinary path was not found. */
function adviceOnMissing(path: string): Advice | undefined {
  if (isAddress(path))
    return { cause: 'it is an address, and not a path', remedy: USE_PIPE_OR_MOUNT };
  return hasStrayTilde(path) ? { cause: CAUSES.ENOENT, remedy: STRAY_TILDE } : undefined;
}

function nameOfErrno(errno: number): string {
  // libuv has no name for some errors, such as EDQUOT, so the list in node:os is searched too.
  const { constants } = builtin('node:os');
  const known = Object.entries(constants.errno).find(([, value]) => value === errno);
  return getSystemErrorMap().get(-errno)?.[0] ?? known?.[0] ?? 'EIO';
}

/**
 * Extracts the failed system call from one of Node's errors. Any other error is a bug, and is
 * rethrown.
 */
export function failureOf(error: unknown): SystemFailure {
  const { code, errno, syscall } = errorFields(error);
  if (code === undefined || syscall === undefined) throw error;
  if (isWindows) return { code: WINDOWS_SYNONYMS[code] ?? code, syscall };
  return { code: errno === undefined ? code : String(-errno), syscall };
}

export function codeOf({ code }: SystemFailure): string {
  return /^\d+$/.test(code) ? nameOfErrno(Number(code)) : code;
}

/**
 * Whether the process ran out of memory or descriptors. Such an error says nothing about the file.
 */
export function isShortage(failure: SystemFailure): boolean {
  return ['EAGAIN', 'EMFILE', 'ENFILE', 'ENOMEM'].includes(codeOf(failure));
}

/** What a file is used for. An `input` supplies the content, so its failure counts as bad input. */
export type Role = 'write' | 'check' | 'input';

export function causeOf(code: string): string {
  if (CAUSES[code]) return CAUSES[code];
  const fromNode = [...getSystemErrorMap().values()].find(([name]) => name === code);
  return fromNode?.[1] ?? 'the system refused';
}

export function systemError(
  failure: SystemFailure,
  path: string,
  role: Role,
  ownAdvice?: Advice,
): FastfillError {
  const code = codeOf(failure);
  const advice = ownAdvice ?? (code === 'ENOENT' ? adviceOnMissing(path) : undefined);
  const verb = role === 'write' ? 'write' : 'read';
  const stream = role === 'write' ? 'standard output' : 'standard input';
  const cause = `Cannot ${verb} ${path === '-' ? stream : quote(path)}: ${advice?.cause ?? causeOf(code)} (${code}).`;
  const remedy = advice?.remedy ?? REMEDIES[code];
  const details = { syscall: failure.syscall, path, badInput: role === 'input' };
  return new FastfillError(code, withRemedy(cause, remedy), details);
}

function explained(error: unknown, path: string, role: Role): FastfillError {
  return error instanceof FastfillError ? error : systemError(failureOf(error), path, role);
}

/**
 * Runs a step that uses `path`, and converts a system error into a FastfillError that explains it.
 */
export function explaining<T>(path: string, role: Role, step: () => Promise<T>): Promise<T> {
  return step().catch((error: unknown) => Promise.reject(explained(error, path, role)));
}

export function explainingNow<T>(path: string, role: Role, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw explained(error, path, role);
  }
}
