// Finds out what exists under one name, and refuses it if it may not be written or read.
import { lstatSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { FastfillError } from '../errors';
import { quote } from '../printable';
import { descriptorNamed, isOpenFor, STDIN, STDOUT } from '../system/descriptors';
import { explainingNow, type Role, systemError, USE_PIPE_OR_MOUNT } from '../system/failure';
import { entryAt, hasCode, IF_PRESENT } from '../system/fs';
import {
  absolutePath,
  hasStrayTilde,
  isAddress,
  windowsDevice,
  windowsObjection,
} from '../system/paths';

const MOST_LINKS = 40;

export interface Target {
  /** The absolute path. If the name is a symbolic link, this is the path that it leads to. */
  path: string;
  /** Set for a stream that the process already has open, such as standard output. */
  descriptor?: number;
  isStream: boolean;
  /** The status of the regular file that has this name now, if there is one. */
  old?: Stats;
  /** For --check --all: the error code, if this name is known to be impossible to open. */
  refusal?: string;
}

const NAME_A_FILE = 'Name a regular file, a FIFO or a character device.';

function unsupported(name: string, cause: string, remedy = NAME_A_FILE): FastfillError {
  return new FastfillError(
    'ERR_UNSUPPORTED_TARGET',
    `Cannot use ${quote(name)}: ${cause}.\n${remedy}`,
    { path: name },
  );
}

function refuse(code: string, name: string, role: Role): FastfillError {
  return systemError({ code, syscall: 'open' }, name, role);
}

// Follows symbolic links one by one. realpath would fail on a link whose target does not exist yet.
function followLinks(start: string, name: string): string {
  let current = start;
  for (let hops = 0; lstatSync(current, IF_PRESENT)?.isSymbolicLink(); hops++) {
    if (hops === MOST_LINKS) throw refuse('ELOOP', name, 'write');
    current = absolutePath(readlinkSync(current), dirname(current));
  }
  return current;
}

/** Handles the names that need no look at the file system, such as `-` and Windows devices. */
function judgeName(name: string, role: Role): Target | undefined {
  if (name === '-')
    return { path: name, descriptor: role === 'write' ? STDOUT : STDIN, isStream: true };
  if (hasStrayTilde(name)) throw refuse('ENOENT', name, role);
  const device = windowsDevice(name);
  if (device !== undefined) return { path: device, isStream: true };
  const objection = windowsObjection(name);
  if (objection && isAddress(name))
    throw unsupported(name, 'it is an address, and not a path', USE_PIPE_OR_MOUNT);
  if (objection) throw unsupported(name, objection);
  if (name.endsWith('/') || name.endsWith(sep)) throw refuse('EISDIR', name, role);
  return undefined;
}

function asDescriptor(
  path: string,
  found: Stats | undefined,
  name: string,
  role: Role,
  isMissing: boolean,
): Target | undefined {
  const descriptor = descriptorNamed(path, isMissing);
  if (descriptor === undefined || found?.isDirectory() || found?.isBlockDevice()) return undefined;
  if (found && descriptor === 'foreign') return { path, isStream: true };
  if (descriptor === 'foreign' || !isOpenFor(role === 'write' ? role : 'read', descriptor)) {
    throw refuse('EBADF', name, role);
  }
  return { path, descriptor, isStream: true };
}

function classify(
  absolute: string,
  found: Stats | undefined,
  name: string,
  role: Role,
  isMissing = false,
): Target {
  const open = asDescriptor(absolute, found, name, role, isMissing);
  if (open) return open;
  if (!found || found.isFile()) return { path: absolute, isStream: false, old: found };
  if (found.isFIFO() || found.isCharacterDevice()) return { path: absolute, isStream: true };
  if (found.isDirectory()) throw refuse('EISDIR', name, role);
  throw unsupported(name, found.isBlockDevice() ? 'it is a block device' : 'it is a socket');
}

export function inspectForWriting(name: string, force: boolean): Target {
  return explainingNow(name, 'write', () => {
    const settled = judgeName(name, 'write');
    if (settled) return settled;
    const absolute = absolutePath(name);
    const entry = entryAt(absolute, lstatSync);
    // A link is followed by stat, so that the kernel's protection of links in shared folders
    // applies.
    const found = entry?.isSymbolicLink() ? entryAt(absolute, statSync) : entry;
    const target = classify(absolute, found, name, 'write', !entry);
    if (!entry || target.isStream) return target;
    if (!force) throw refuse('EEXIST', name, 'write');
    return entry.isSymbolicLink() ? { ...target, path: followLinks(absolute, name) } : target;
  });
}

/** A missing file is no error here. The engine reports it when it reaches that file. */
export function inspectForReading(name: string): Target {
  return explainingNow(name, 'check', () => {
    const absolute = absolutePath(name);
    return (
      judgeName(name, 'check') ?? classify(absolute, entryAt(absolute, statSync), name, 'check')
    );
  });
}

/** Inspects a file for --check --all or --repair, where one unusable name must not end the check. */
export function inspectMember(name: string): Target {
  const settled = judgeName(name, 'check');
  if (settled) return settled;
  try {
    return inspectForReading(name);
  } catch (error) {
    if (!(error instanceof FastfillError)) throw error;
    const target = { path: absolutePath(name), isStream: false };
    // An error about a folder may apply to millions of names, which are too many to store. The
    // engine gets the same error again when it opens each file.
    const isAboutFolder = hasCode(error, 'EACCES', 'ENOTDIR');
    return isAboutFolder ? target : { ...target, refusal: error.code };
  }
}
