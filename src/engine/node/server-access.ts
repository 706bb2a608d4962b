// Copies the access list of a file on an NFS 4 or SMB server. The client offers it as an extended
// attribute that `cp` skips, so this needs `getfattr` and `setfattr`.
import { fchmod, fstat, succeeds } from '../../system/fs';
import { mountOf } from '../../system/mounts';
import { attributeOf, canReadAttributes, setAttribute } from '../../system/programs';
import { LOSSES } from '../engine';
import { systemFailure } from './control';

const NFS_ACL = 'system.nfs4_acl';
const SMB_ACL = 'system.cifs_acl';
const SMB_OWNERS_AND_ACL = 'system.cifs_ntsd';

/** The layout of a Windows security descriptor, and of a SID in it. */
const OWNER_OFFSET_AT = 4;
const HEADER_BYTES = 20;
const SID_HEADER_BYTES = 8;
const SUB_AUTHORITY_BYTES = 4;

function ownerIn(hex: string): string {
  const descriptor = Buffer.from(hex.slice('0x'.length), 'hex');
  if (descriptor.length < HEADER_BYTES) return '';
  const at = descriptor.readUInt32LE(OWNER_OFFSET_AT);
  const subAuthorities = descriptor[at + 1] ?? 0;
  return descriptor.toString(
    'hex',
    at,
    at + SID_HEADER_BYTES + SUB_AUTHORITY_BYTES * subAuthorities,
  );
}

function refusal(): Error {
  return systemFailure('ERR_ACL', 'open');
}

/**
 * An SMB client shows a made-up owner and mode, and chmod does not reach the server. So if the list
 * cannot be copied, no narrower access can be set instead. Resolves to the LOSSES flags.
 */
export async function copySmbAccess(oldFd: number, fd: number): Promise<number> {
  const wanted = await attributeOf(SMB_ACL, oldFd);
  if (!wanted) throw refusal();
  const present = await attributeOf(SMB_ACL, fd);
  if (wanted === present) return 0;
  if (!(await setAttribute(SMB_ACL, wanted, fd))) throw refusal();
  if (ownerIn(present ?? '') === ownerIn(wanted)) return 0;
  return (await setAttribute(SMB_OWNERS_AND_ACL, wanted, fd)) ? 0 : LOSSES.owner;
}

/** Resolves to an open file's NFS 4 access list in hex, or to undefined if it has none. */
export async function nfsAclOf(fd: number): Promise<string | undefined> {
  const { type = '' } = mountOf(`/proc/self/fd/${fd}`);
  // A FUSE driver may pass on the lists of a server beneath it.
  if (type !== 'nfs4' && !/^fuse(\.|$)/.test(type)) return undefined;
  const acl = await attributeOf(NFS_ACL, fd);
  // Even a file of mode 600 may have a list that lets others in, so the mode proves nothing.
  if (acl === undefined && type === 'nfs4' && !(await canReadAttributes())) throw refusal();
  return acl;
}

/**
 * Resolves to whether the file now has both the list and the mode. The list must come last, because
 * a server may discard it at any chmod. It also comes first, because it usually sets the mode too,
 * and the mode alone might let in a user whom the list shuts out.
 */
export async function setNfsAcl(acl: string, mode: number, fd: number): Promise<boolean> {
  if (!(await setAttribute(NFS_ACL, acl, fd))) return false;
  if (((await fstat(fd)).mode & 0o7777) === mode) return true;
  await succeeds(fchmod(fd, mode));
  return setAttribute(NFS_ACL, acl, fd);
}
