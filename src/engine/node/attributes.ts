// Gives a new, private and empty file what belongs to the one that it will replace. Node has no
// call for ACLs, extended attributes or flags, so the system's tools read and copy those.
import type { Stats } from 'node:fs';
import * as fs from '../../system/fs';
import { isWindows, O_PATH } from '../../system/paths';
import { askTool } from '../../system/tool';
import { LOSSES } from '../engine';
import { systemFailure } from './control';

const [OLD, NEW] = ['/proc/self/fd/3', '/proc/self/fd/4'];
const KEPT_FLAGS = [...'sucSdAmjC'];

// Under another owner or group, people move between the classes of the mode. So each class that
// they can land in gets only what all of them had. native/platform/linux/attributes.cc does the same.
function narrowed(mode: number, lost: number): number {
  let shared = 7;
  if (lost & LOSSES.owner) shared &= mode >> 6;
  if (lost & LOSSES.group) shared &= (mode >> 3) & mode;
  if (lost & LOSSES.acl) shared = 0;
  return mode & (0o1700 | (shared << 3) | shared);
}

async function copyOwners(old: Stats, fd: number): Promise<number> {
  if (await fs.succeeds(fs.fchown(fd, old.uid, old.gid))) return 0;
  await fs.succeeds(fs.fchown(fd, -1, old.gid));
  const { uid, gid } = await fs.fstat(fd);
  return (uid === old.uid ? 0 : LOSSES.owner) | (gid === old.gid ? 0 : LOSSES.group);
}

// lsattr and chattr refuse the links in /proc, so these go by name.
async function copyFlags(path: string, temporaryPath: string): Promise<number> {
  const listing = await askTool('lsattr', ['-d', '--', path, temporaryPath]);
  const [wanted = '', present = ''] = listing?.match(/^[\w-]{13,}(?= )/gm) ?? [];
  const changes = KEPT_FLAGS.filter((flag) => wanted.includes(flag) !== present.includes(flag)).map(
    (flag) => (wanted.includes(flag) ? '+' : '-') + flag,
  );
  if (changes.length === 0) return 0;
  return (await askTool('chattr', [...changes, temporaryPath])) === undefined
    ? LOSSES.attributes
    : 0;
}

/** Returns what is lost, and the mode that is safe then. */
async function copyAccess(
  old: Stats,
  lostOwners: number,
  pair: number[],
): Promise<[number, number]> {
  const copies = async (what: string): Promise<boolean> =>
    (await askTool('cp', ['--attributes-only', `--preserve=${what}`, OLD, NEW], pair)) !==
    undefined;
  const mode = narrowed(old.mode, lostOwners);
  // Under another group the entries of an ACL would mean other people.
  const fits = !(lostOwners & LOSSES.group) && mode === narrowed(old.mode, 0);
  if (fits && (await copies('mode,xattr'))) return [lostOwners, mode];
  const lost = lostOwners | ((await copies('xattr')) ? 0 : LOSSES.attributes);
  if (fits && (await copies('mode'))) return [lost, mode];

  // Only GNU's ls takes this option, and marks a file with an ACL.
  const listing = await askTool('ls', ['-ldL', '--time-style=iso', OLD, NEW], pair);
  // The group's bits may be the mask of an ACL that cannot be seen.
  if (listing === undefined) return [lostOwners, narrowed(old.mode, lost | LOSSES.group)];
  return /^.{10}\+/m.test(listing)
    ? [lost | LOSSES.acl, narrowed(old.mode, LOSSES.acl)]
    : [lost, mode];
}

// A new file gets the entries that its folder hands down, which icacls marks with (I).
async function judgeWindowsAcl(path: string): Promise<number> {
  const entries = (await askTool('icacls', [path]))?.match(/:\(.*/g);
  if (entries?.some((entry) => !entry.includes('(I)'))) throw systemFailure('ERR_ACL', 'open');
  return entries ? 0 : LOSSES.acl;
}

/** Resolves to the LOSSES. A refusal never opens the file wider than the old one was. */
export async function inheritAttributes(
  { path, temporaryPath }: { path: string; temporaryPath: string },
  old: Stats,
  fd: number,
): Promise<number> {
  if (isWindows) return judgeWindowsAcl(path);
  await fs.succeeds(fs.fchmod(fd, 0o600)); // private, and open to new attributes
  let lost = await copyOwners(old, fd);
  let mode = narrowed(old.mode, lost);
  if (process.platform === 'linux') {
    const oldFd = await fs.open(path, O_PATH);
    const flags = copyFlags(path, temporaryPath);
    [lost, mode] = await copyAccess(old, lost, [oldFd, fd]).finally(() => fs.close(oldFd));
    lost |= await flags;
  }
  await fs.succeeds(fs.fchmod(fd, mode)); // FAT has no modes
  return lost | (mode === (old.mode & 0o7777) ? 0 : LOSSES.mode);
}
