// What stands under a name, and whether it may be written or read.
import { lstatSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { FastfillError } from '../errors';
import { quote } from '../printable';
import { descriptorNamed, isOpenFor, STDIN, STDOUT } from '../system/descriptors';
import { explainingNow, type Role, systemError } from '../system/failure';
import { entryAt, hasCode, IF_PRESENT } from '../system/fs';
import { absolutePath, hasStrayTilde, windowsDevice, windowsObjection } from '../system/paths';

const MOST_LINKS = 40;

export interface Target {
  /** Absolute, with a link in the last place followed. */
  path: string;
  /** Set for a stream that the process has open already. */
  descriptor?: number;
  isStream: boolean;
  /** The regular file that is there now. */
  old?: Stats;
  /** For a check of all damage: the code of the error that keeps this name from being opened. */
  refusal?: string;
}

function unsupported(name: string, cause: string): FastfillError {
  return new FastfillError(
    'ERR_UNSUPPORTED_TARGET',
    `Cannot use ${quote(name)}: ${cause}.\nName a regular file, a FIFO or a character device.`,
    { path: name },
  );
}

function refuse(code: string, name: string, role: Role): FastfillError {
  return systemError({ code, syscall: 'open' }, name, role);
}

// Not realpath, which fails on a link to a file that is yet to be made.
function followLinks(start: string, name: string): string {
  let current = start;
  for (let hops = 0; lstatSync(current, IF_PRESENT)?.isSymbolicLink(); hops++) {
    if (hops === MOST_LINKS) throw refuse('ELOOP', name, 'write');
    current = absolutePath(readlinkSync(current), dirname(current));
  }
  return current;
}

/** Returns the target if the name alone settles it. */
function judgeName(name: string, role: Role): Target | undefined {
  if (name === '-')
    return { path: name, descriptor: role === 'write' ? STDOUT : STDIN, isStream: true };
  if (hasStrayTilde(name)) throw refuse('ENOENT', name, role);
  const device = windowsDevice(name);
  if (device !== undefined) return { path: device, isStream: true };
  const objection = windowsObjection(name);
  if (objection) throw unsupported(name, objection);
  if (name.endsWith('/') || name.endsWith(sep)) throw refuse('EISDIR', name, role);
  return undefined;
}

function asDescriptor(
  path: string,
  found: Stats | undefined,
  name: string,
  role: Role,
): Target | undefined {
  const descriptor = descriptorNamed(path);
  if (descriptor === undefined || found?.isDirectory() || found?.isBlockDevice()) return undefined;
  if (found && descriptor === 'foreign') return { path, isStream: true };
  if (descriptor === 'foreign' || !isOpenFor(role === 'write' ? role : 'read', descriptor)) {
    throw refuse('EBADF', name, role);
  }
  return { path, descriptor, isStream: true };
}

function classify(absolute: string, found: Stats | undefined, name: string, role: Role): Target {
  const open = asDescriptor(absolute, found, name, role);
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
    // Through stat, so that the kernel's rules on links in shared folders apply.
    const found = entry?.isSymbolicLink() ? entryAt(absolute, statSync) : entry;
    const target = classify(absolute, found, name, 'write');
    if (!entry || target.isStream) return target;
    if (!force) throw refuse('EEXIST', name, 'write');
    return entry.isSymbolicLink() ? { ...target, path: followLinks(absolute, name) } : target;
  });
}

/** A missing file is left for the engine to report, in its turn. */
export function inspectForReading(name: string): Target {
  return explainingNow(name, 'check', () => {
    const absolute = absolutePath(name);
    return (
      judgeName(name, 'check') ?? classify(absolute, entryAt(absolute, statSync), name, 'check')
    );
  });
}

/** For a check of all damage in a set, where one member that is no file must not end the job. */
export function inspectMember(name: string): Target {
  const settled = judgeName(name, 'check');
  if (settled) return settled;
  try {
    return inspectForReading(name);
  } catch (error) {
    if (!(error instanceof FastfillError)) throw error;
    const target = { path: absolutePath(name), isStream: false };
    // These can hold for millions of names, too many to remember. The engine meets them again.
    const isAboutFolder = hasCode(error, 'EACCES', 'ENOTDIR');
    return isAboutFolder ? target : { ...target, refusal: error.code };
  }
}
