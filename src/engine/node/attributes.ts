// Gives a new file what belongs to the one that it will replace. Node has no
// call for ACLs, extended attributes or flags, so the system's tools read and copy those.
import type { Stats } from 'node:fs';
import * as fs from '../../system/fs';
import { isWindows, O_PATH } from '../../system/paths';
import * as programs from '../../system/programs';
import { LOSSES } from '../engine';
import { systemFailure } from './control';

/** The letters of chattr that describe how a file is stored. */
const KEPT_FLAGS = [...'sucSdAmjC'];
const STICKY_AND_OWNER_BITS = 0o1700;

// Under another owner or group, people move between the classes of the mode. So each class that
// they can land in gets only what all of them had. native/platform/linux/attributes.cc does the same.
function narrowed(mode: number, lost: number): number {
  const ownerBits = (mode >> 6) & 0o7;
  const groupBits = (mode >> 3) & 0o7;
  const otherBits = mode & 0o7;
  let allowed = 0o7;
  if (lost & LOSSES.owner) allowed &= ownerBits;
  if (lost & LOSSES.group) allowed &= groupBits & otherBits;
  if (lost & LOSSES.acl) allowed = 0;
  return mode & (STICKY_AND_OWNER_BITS | (allowed << 3) | allowed);
}

async function copyOwners(old: Stats, fd: number): Promise<number> {
  if (await fs.succeeds(fs.fchown(fd, old.uid, old.gid))) return 0;
  await fs.succeeds(fs.fchown(fd, -1, old.gid));
  const { uid, gid } = await fs.fstat(fd);
  return (uid === old.uid ? 0 : LOSSES.owner) | (gid === old.gid ? 0 : LOSSES.group);
}

// lsattr and chattr refuse the links in /proc, so these go by name.
async function copyFlags(path: string, temporaryPath: string): Promise<number> {
  const [wanted, present] = await programs.fileFlags(path, temporaryPath);
  const differing = KEPT_FLAGS.filter((flag) => wanted.includes(flag) !== present.includes(flag));
  if (differing.length === 0) return 0;
  const changes = differing.map((flag) => (wanted.includes(flag) ? `+${flag}` : `-${flag}`));
  return (await programs.changeFileFlags(temporaryPath, changes)) ? 0 : LOSSES.attributes;
}

/** Returns what is lost, and the mode that is safe then. */
async function copyAccess(
  old: Stats,
  lostOwners: number,
  oldFd: number,
  fd: number,
): Promise<{ lost: number; mode: number }> {
  const mode = narrowed(old.mode, lostOwners);
  // Under another group the entries of an ACL would mean other people.
  const aclFits = !(lostOwners & LOSSES.group) && mode === narrowed(old.mode, 0);
  if (aclFits && (await programs.copyMetadata('mode,xattr', oldFd, fd))) {
    return { lost: lostOwners, mode };
  }
  const hasAttributes = await programs.copyMetadata('xattr', oldFd, fd);
  const lost = lostOwners | (hasAttributes ? 0 : LOSSES.attributes);
  if (aclFits && (await programs.copyMetadata('mode', oldFd, fd))) return { lost, mode };

  const hasAcl = await programs.eitherHasAccessList(oldFd, fd);
  // The group's bits may be the mask of an ACL that cannot be seen.
  if (hasAcl === undefined)
    return { lost: lostOwners, mode: narrowed(old.mode, lost | LOSSES.group) };
  return hasAcl
    ? { lost: lost | LOSSES.acl, mode: narrowed(old.mode, LOSSES.acl) }
    : { lost, mode };
}

async function judgeWindowsAcl(path: string): Promise<number> {
  const hasOwnEntries = await programs.hasOwnAccessEntries(path);
  if (hasOwnEntries) throw systemFailure('ERR_ACL', 'open');
  return hasOwnEntries === undefined ? LOSSES.acl : 0;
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
    const access = await copyAccess(old, lost, oldFd, fd).finally(() => fs.close(oldFd));
    lost = access.lost | (await flags);
    mode = access.mode;
  } else {
    lost |= LOSSES.unseen;
  }
  await fs.succeeds(fs.fchmod(fd, mode)); // FAT has no modes
  return lost | (mode === (old.mode & 0o7777) ? 0 : LOSSES.mode);
}
