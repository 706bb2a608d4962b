// Gives a new file the owner, mode and attributes of the file that it will replace. Node has no
// calls for access lists (ACLs), extended attributes or flags, so system programs copy those.
import type { Stats } from 'node:fs';
import * as fs from '../../system/fs';
import { isWindows, O_PATH } from '../../system/paths';
import * as programs from '../../system/programs';
import { volumeTypeOf } from '../../system/volume';
import { LOSSES } from '../engine';
import { systemFailure } from './control';
import { copySmbAccess, nfsAclOf, setNfsAcl } from './server-access';

/** The flags of chattr that are copied. They describe how a file is stored. */
const KEPT_FLAGS = [...'sucSdAmjC'];
const STICKY_AND_OWNER_BITS = 0o1700;

type OldFile = Pick<Stats, 'mode' | 'uid' | 'gid'>;

// Returns a mode that gives nobody more access than before. If the owner or group changes, some
// users move between the classes owner, group and other. Each class then gets only the permissions
// that all of its possible members had. native/platform/linux/attributes.cc does the same.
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

async function copyOwners(old: OldFile, fd: number): Promise<number> {
  if (await fs.succeeds(fs.fchown(fd, old.uid, old.gid))) return 0;
  await fs.succeeds(fs.fchown(fd, -1, old.gid));
  const { uid, gid } = await fs.fstat(fd);
  return (uid === old.uid ? 0 : LOSSES.owner) | (gid === old.gid ? 0 : LOSSES.group);
}

// Copies the chattr flags. It uses paths, because lsattr and chattr refuse the links in /proc.
async function copyFlags(path: string, temporaryPath: string): Promise<number> {
  const [wanted, present] = await programs.fileFlags(path, temporaryPath);
  const differing = KEPT_FLAGS.filter((flag) => wanted.includes(flag) !== present.includes(flag));
  if (differing.length === 0) return 0;
  const changes = differing.map((flag) => (wanted.includes(flag) ? `+${flag}` : `-${flag}`));
  return (await programs.changeFileFlags(temporaryPath, changes)) ? 0 : LOSSES.attributes;
}

interface Access {
  /** The LOSSES flags. */
  lost: number;
  /** A mode that is safe. */
  mode: number;
  /** Set if the file has that mode already, and a chmod could cost it its access list. */
  isFinal?: boolean;
}

/** Whether the group and mode are kept. Otherwise the old access list could let other users in. */
function aclFits(old: OldFile, lost: number): boolean {
  return !(lost & LOSSES.group) && narrowed(old.mode, lost) === narrowed(old.mode, 0);
}

function withoutAcl(old: OldFile, lost: number): Access {
  return { lost: lost | LOSSES.acl, mode: narrowed(old.mode, LOSSES.acl) };
}

/** Copies the POSIX access list and the extended attributes. */
async function copyAccess(
  old: OldFile,
  lostOwners: number,
  oldFd: number,
  fd: number,
): Promise<Access> {
  const mode = narrowed(old.mode, lostOwners);
  const mayCopyAcl = aclFits(old, lostOwners);
  if (mayCopyAcl && (await programs.copyMetadata('mode,xattr', oldFd, fd))) {
    return { lost: lostOwners, mode };
  }
  const hasAttributes = await programs.copyMetadata('xattr', oldFd, fd);
  const lost = lostOwners | (hasAttributes ? 0 : LOSSES.attributes);
  if (mayCopyAcl && (await programs.copyMetadata('mode', oldFd, fd))) return { lost, mode };

  const hasAcl = await programs.eitherHasAccessList(oldFd, fd);
  // If it is unknown whether there is an access list, the group bits may be only its mask, and may
  // not grant the group anything.
  if (hasAcl === undefined)
    return { lost: lostOwners, mode: narrowed(old.mode, lost | LOSSES.group) };
  return hasAcl ? withoutAcl(old, lost) : { lost, mode };
}

async function copyAccessOnAnyVolume(
  old: OldFile,
  lostOwners: number,
  oldFd: number,
  fd: number,
): Promise<Access> {
  const type = volumeTypeOf(`/proc/self/fd/${fd}`);
  const nfsAcl = type === 'nfs' || type === 'fuse' ? await nfsAclOf(oldFd) : undefined;
  if (nfsAcl !== undefined) {
    const hasAttributes = await programs.copyMetadata('xattr', oldFd, fd);
    const lost = lostOwners | (hasAttributes ? 0 : LOSSES.attributes);
    const mode = narrowed(old.mode, 0);
    const isCopied = aclFits(old, lost) && (await setNfsAcl(nfsAcl, mode, fd));
    return isCopied ? { lost, mode, isFinal: true } : withoutAcl(old, lost);
  }
  const { lost, mode } = await copyAccess(old, lostOwners, oldFd, fd);
  return { lost: lost | (type === 'smb' ? await copySmbAccess(oldFd, fd) : 0), mode };
}

async function judgeWindowsAcl(path: string): Promise<number> {
  const hasOwnEntries = await programs.hasOwnAccessEntries(path);
  if (hasOwnEntries) throw systemFailure('ERR_ACL', 'open');
  return hasOwnEntries === undefined ? LOSSES.acl : 0;
}

/**
 * Copies all metadata that it can, and resolves to the LOSSES flags for the rest. Whatever fails,
 * the new file never allows more access than the old one did.
 */
export async function inheritAttributes(
  { path, temporaryPath }: { path: string; temporaryPath: string },
  old: OldFile,
  fd: number,
  hasAttributes: boolean,
): Promise<number> {
  if (isWindows) return judgeWindowsAcl(path);
  // The file stays private for now. Setting attributes needs the owner's write permission.
  await fs.succeeds(fs.fchmod(fd, 0o600));
  const lostOwners = await copyOwners(old, fd);
  let access: Access = { lost: lostOwners, mode: narrowed(old.mode, lostOwners) };
  if (process.platform !== 'linux') {
    access.lost |= LOSSES.unseen;
  } else if (hasAttributes) {
    // These steps start programs that open the file again, which would end its upload on rclone.
    const oldFd = await fs.open(path, O_PATH);
    const flags = copyFlags(path, temporaryPath);
    access = await copyAccessOnAnyVolume(old, lostOwners, oldFd, fd).finally(() => fs.close(oldFd));
    access.lost |= await flags;
  }
  const { lost, mode, isFinal } = access;
  if (!isFinal) await fs.succeeds(fs.fchmod(fd, mode)); // This fails on FAT, which has no modes.
  return lost | (mode === (old.mode & 0o7777) ? 0 : LOSSES.mode);
}
