// Copies the access list of a file on an NFS 4 or SMB server. The client offers it as an extended
// attribute that `cp` skips, so this needs `getfattr` and `setfattr`.
import { mountedTypeOf } from '../../system/mounts';
import { attributeOf, setAttribute } from '../../system/programs';
import { LOSSES } from '../engine';
import { systemFailure } from './control';

const NFS_ACL = 'system.nfs4_acl';
const SMB_ACL = 'system.cifs_acl';
const SMB_OWNERS_AND_ACL = 'system.cifs_ntsd';
const GROUP_AND_OTHER_BITS = 0o077;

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

/**
 * Resolves to false if the new file must be left to its owner alone, because the list is not
 * copied. `mode` is the old file's, and `mayCopy` says whether the list would still mean the same
 * users.
 */
export async function copyNfsAccess(
  oldFd: number,
  fd: number,
  { mode, mayCopy }: { mode: number; mayCopy: boolean },
): Promise<boolean> {
  if (mountedTypeOf(`/proc/self/fd/${fd}`) !== 'nfs4') return true;
  const wanted = await attributeOf(NFS_ACL, oldFd);
  // The group bits are the most that any list grants, so without them there is nothing to lose.
  if (wanted === undefined && mode & GROUP_AND_OTHER_BITS) throw refusal();
  if (!wanted) return true;
  return mayCopy && setAttribute(NFS_ACL, wanted, fd);
}
