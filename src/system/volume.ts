import { type StatsFs, statfsSync } from 'node:fs';
import { attempt } from './fs';
import { isWindows } from './paths';
import { askTool } from './tool';

const TYPES: Record<number, string> = {
  61267: 'ext',
  1481003842: 'xfs',
  2435016766: 'btrfs',
  16914836: 'memory',
  2240043254: 'memory',
  2035054128: 'overlay',
  19780: 'fat',
  538032816: 'exfat',
  1702057286: 'fuse',
};
/** Windows' count of free blocks stops here, as Node reads it. */
const MOST_BLOCKS_COUNTED = 2 ** 32 - 1;

export interface Volume {
  /** One of TYPES, or empty. */
  type: string;
  /** Bytes that an ordinary user may take; undefined where there is no count. */
  free?: number;
  /** Bytes beyond those that this process may take, as root. */
  reserve: number;
  /** How many more files and folders fit. */
  freeInodes: number;
  blockSize: number;
}

function typeOf({ type }: StatsFs): string {
  return (process.platform === 'linux' && TYPES[type >>> 0]) || '';
}

// Of the blocks that ordinary users cannot have, ext4 keeps some from root too.
function reserveOf(status: StatsFs): number {
  if (!['ext', 'overlay'].includes(typeOf(status)) || process.geteuid?.() !== 0) return 0;
  return Math.max(0, status.bfree - status.bavail - Math.min(Math.floor(status.blocks / 50), 4096));
}

// Free space is counted in `frsize` units, which older Node versions do not report. On Linux only
// FUSE makes them differ from `bsize`, and then `bsize` is large.
async function blockSizeOf(folder: string, status: StatsFs & { frsize?: number }): Promise<number> {
  if (status.frsize) return status.frsize;
  if (typeOf(status) !== 'fuse' || status.bsize <= 4096) return status.bsize;
  return Number(await askTool('stat', ['-f', '-c', '%S', '--', folder])) || status.bsize;
}

/** `countFree` is asked where Node's own count cannot be trusted. */
export async function describeVolume(
  folder: string,
  countFree?: (folder: string) => number | undefined,
): Promise<Volume> {
  const status = attempt(() => statfsSync(folder));
  if (!status) return { type: '', reserve: 0, freeInodes: Infinity, blockSize: 4096 };
  const type = typeOf(status);
  const blockSize = await blockSizeOf(folder, status);
  let free = status.blocks > 0 ? status.bavail * blockSize : undefined;
  if (isWindows && status.bavail >= MOST_BLOCKS_COUNTED) free = countFree?.(folder);
  // Other file systems make inodes as needed, or make the figure up.
  const countsInodes = ['ext', 'xfs', 'memory', 'overlay'].includes(type) && status.files > 0;
  const freeInodes = countsInodes ? status.ffree : Infinity;
  return { type, free, reserve: reserveOf(status) * blockSize, freeInodes, blockSize };
}
