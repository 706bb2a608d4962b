// Handles names such as /dev/stdout and /proc/self/fd/3, which stand for an open file descriptor.
import { lstatSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt, isSameFile } from './fs';
import { isWindows, within } from './paths';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const MOST_LINKS = 40;
const DESCRIPTOR_FOLDER = /^(?:\/proc\/\d+(?:\/task\/\d+)?|\/dev)\/fd$/;
/**
 * The permission bits of a link in /proc/self/fd show whether it was opened for reading or writing.
 */
const MODES = { read: 0o400, write: 0o200 };

/**
 * Returns the descriptor that a name stands for, if it stands for one. The result is `foreign` for
 * another process's descriptor that this process has not inherited. If the name is known to be
 * missing, saying so saves a round trip to a server.
 */
export function descriptorNamed(name: string, isMissing = false): number | 'foreign' | undefined {
  if (isWindows) return undefined;
  for (let path = name, hops = 0; hops < MOST_LINKS; hops++) {
    const folder = dirname(path);
    const isNumber = /^\d{1,9}$/.test(basename(path));
    if (isNumber && DESCRIPTOR_FOLDER.test(attempt(() => realpathSync.native(folder)) ?? '')) {
      const fd = Number(basename(path));
      return isSameFile(path, fd) ? fd : 'foreign';
    }
    if (isMissing) break;
    if (!attempt(() => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink()) break;
    const link = attempt(() => readlinkSync(path)) ?? '';
    path = link.startsWith('/') ? link : within(folder, link);
  }
  return undefined;
}

/** Whether a name is `-`, or stands for another descriptor that is open already. */
export function isOpenStream(name: string): boolean {
  return name === '-' || descriptorNamed(name) !== undefined;
}

/**
 * Whether a descriptor is open for reading or for writing. The descriptors of Node's own event loop
 * are excluded, because a mistyped number could name one of them.
 */
export function isOpenFor(use: 'read' | 'write', fd: number): boolean {
  const linkOf = (number: number | string): string | undefined =>
    attempt(() => readlinkSync(`/proc/self/fd/${number}`));
  const allows = (mode: number, number: number | string): boolean =>
    ((attempt(() => lstatSync(`/proc/self/fd/${number}`).mode) ?? 0) & mode) !== 0;
  const link = linkOf(fd);
  if (link === undefined) return true;
  if (link.startsWith('anon_inode:') || !allows(MODES[use], fd)) return false;
  if (fd <= STDERR || !link.startsWith('pipe:')) return true;
  const otherEnd = use === 'read' ? MODES.write : MODES.read;
  return !readdirSync('/proc/self/fd').some(
    (other) => linkOf(other) === link && allows(otherEnd, other),
  );
}
