import { type StatsFs, statfsSync } from 'node:fs';
import { attempt } from './fs';
import { isWindows } from './paths';
import { fragmentSize } from './programs';
import { now } from './wait';

const EXT4_SUPER_MAGIC = 0xef53;
const XFS_SUPER_MAGIC = 0x58465342;
const BTRFS_SUPER_MAGIC = 0x9123683e;
const TMPFS_MAGIC = 0x01021994;
const RAMFS_MAGIC = 0x858458f6;
const OVERLAYFS_SUPER_MAGIC = 0x794c7630;
const MSDOS_SUPER_MAGIC = 0x4d44;
const EXFAT_SUPER_MAGIC = 0x2011bab0;
const F2FS_SUPER_MAGIC = 0xf2f52010;
const NTFS3_SUPER_MAGIC = 0x7366746e;
const FUSE_SUPER_MAGIC = 0x65735546;
const NFS_SUPER_MAGIC = 0x6969;
const CIFS_SUPER_MAGIC = 0xff534d42;
const SMB2_SUPER_MAGIC = 0xfe534d42;
const CEPH_SUPER_MAGIC = 0x00c36400;
const LUSTRE_SUPER_MAGIC = 0x0bd00bd0;
const GPFS_SUPER_MAGIC = 0x47504653;
const BEEGFS_SUPER_MAGIC = 0x19830326;

const TYPES: Record<number, string> = {
  [EXT4_SUPER_MAGIC]: 'ext',
  [XFS_SUPER_MAGIC]: 'xfs',
  [BTRFS_SUPER_MAGIC]: 'btrfs',
  [TMPFS_MAGIC]: 'memory',
  [RAMFS_MAGIC]: 'memory',
  [OVERLAYFS_SUPER_MAGIC]: 'overlay',
  [MSDOS_SUPER_MAGIC]: 'fat',
  [EXFAT_SUPER_MAGIC]: 'exfat',
  [F2FS_SUPER_MAGIC]: 'f2fs',
  [NTFS3_SUPER_MAGIC]: 'ntfs3',
  [FUSE_SUPER_MAGIC]: 'fuse',
  [NFS_SUPER_MAGIC]: 'nfs',
  [CIFS_SUPER_MAGIC]: 'smb',
  [SMB2_SUPER_MAGIC]: 'smb',
  [CEPH_SUPER_MAGIC]: 'cluster',
  [LUSTRE_SUPER_MAGIC]: 'cluster',
  [GPFS_SUPER_MAGIC]: 'cluster',
  [BEEGFS_SUPER_MAGIC]: 'cluster',
};
const USUAL_BLOCK = 4096;
/** ext4 holds back 2% of its blocks even from root, but no more than this many. */
const MOST_BLOCKS_KEPT_FROM_ROOT = 4096;
/** On Windows, Node's count of free blocks is capped at this number. */
const MOST_BLOCKS_COUNTED = 2 ** 32 - 1;

export type Space = Pick<Volume, 'free' | 'used'>;

export interface Volume {
  /** One of the values of TYPES, or empty for any other file system. */
  type: string;
  /**
   * The bytes that an ordinary user may use. It is undefined if the volume does not report them.
   */
  free?: number;
  /** The bytes that df, or Explorer on Windows, shows as used. */
  used?: number;
  /** The further bytes that this process may use because it runs as root. */
  reserve: number;
  /** How many more files and folders can be created. */
  freeInodes: number;
  blockSize: number;
  /** How long the volume took to give these figures. */
  secondsToAnswer: number;
}

function typeOf({ type }: StatsFs): string {
  return process.platform === 'linux' ? (TYPES[type >>> 0] ?? '') : '';
}

/** Returns only the `type` of a path's volume. Unlike `describeVolume`, it starts no program. */
export function volumeTypeOf(path: string): string {
  return attempt(() => typeOf(statfsSync(path))) ?? '';
}

function reserveOf(status: StatsFs): number {
  if (!['ext', 'overlay'].includes(typeOf(status)) || attempt(() => process.geteuid?.()) !== 0)
    return 0;
  const keptFromRoot = Math.min(Math.floor(status.blocks / 50), MOST_BLOCKS_KEPT_FROM_ROOT);
  return Math.max(0, status.bfree - status.bavail - keptFromRoot);
}

// Returns the unit of the free space, `frsize`, which older versions of Node do not report. On
// Linux it differs from `bsize` only under FUSE, and `bsize` is then large.
async function blockSizeOf(folder: string, status: StatsFs & { frsize?: number }): Promise<number> {
  if (status.frsize) return status.frsize;
  if (typeOf(status) !== 'fuse' || status.bsize <= USUAL_BLOCK) return status.bsize;
  return (await fragmentSize(folder)) ?? status.bsize;
}

/** Explorer counts all that the user cannot have as used, and df leaves out the reserved blocks. */
export function spaceOf(status: StatsFs, blockSize: number, isAsInExplorer: boolean): Space {
  if (status.blocks === 0) return {};
  const unused = isAsInExplorer ? status.bavail : status.bfree;
  const isCapped = (blocks: number): boolean => isAsInExplorer && blocks >= MOST_BLOCKS_COUNTED;
  return {
    free: isCapped(status.bavail) ? undefined : status.bavail * blockSize,
    used: isCapped(status.blocks) ? undefined : (status.blocks - unused) * blockSize,
  };
}

/** Describes the volume that holds a folder. `measure` is used if Node's count of blocks is capped. */
export async function describeVolume(
  folder: string,
  measure?: (folder: string) => Space | undefined,
): Promise<Volume> {
  const started = now();
  const status = attempt(() => statfsSync(folder));
  const secondsToAnswer = now() - started;
  if (!status)
    return { type: '', reserve: 0, freeInodes: Infinity, blockSize: USUAL_BLOCK, secondsToAnswer };
  const type = typeOf(status);
  const blockSize = await blockSizeOf(folder, status);
  const counted = spaceOf(status, blockSize, isWindows);
  const space = (counted.used === undefined && measure?.(folder)) || counted;
  // Other file systems make inodes as needed, or make the figure up.
  const countsInodes = ['ext', 'xfs', 'memory', 'overlay'].includes(type) && status.files > 0;
  const freeInodes = countsInodes ? status.ffree : Infinity;
  return {
    type,
    ...space,
    reserve: reserveOf(status) * blockSize,
    freeInodes,
    blockSize,
    secondsToAnswer,
  };
}
