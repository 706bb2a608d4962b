import type { StatsFs } from 'node:fs';
import { promisify } from 'node:util';
import { statfs } from './fs';

const FAT = 0x4d44;
const FUSE = 0x65735546;
const TMPFS = 0x01021994;
const RAMFS = 0x858458f6;

export interface Volume {
  /** Bytes that an ordinary user may take; undefined where the file system keeps no count. */
  free?: number;
  blockSize: number;
  isFat: boolean;
}

export async function describeVolume(folder: string): Promise<Volume> {
  const status = await statfs(folder).catch(() => undefined);
  if (!status) return { blockSize: 4096, isFat: false };
  const blockSize = await blockSizeOf(folder, status);
  const free = status.blocks > 0 ? status.bavail * blockSize : undefined;
  return { free, blockSize, isFat: process.platform === 'linux' && status.type === FAT };
}

export async function isInMemory(path: string): Promise<boolean> {
  const type = (await statfs(path).catch(() => undefined))?.type ?? 0;
  return process.platform === 'linux' && [TMPFS, RAMFS].includes(type >>> 0);
}

// Free space is counted in `frsize` units, which older Node versions do not report. On Linux only
// FUSE makes them differ from `bsize`, and then `bsize` is large.
async function blockSizeOf(folder: string, status: StatsFs & { frsize?: number }): Promise<number> {
  if (status.frsize) return status.frsize;
  if (status.type !== FUSE || status.bsize <= 4096) return status.bsize;
  const { execFile } = require('node:child_process') as typeof import('node:child_process');
  const answer = await promisify(execFile)('stat', ['-f', '-c', '%S', '--', folder]).catch(
    () => undefined,
  );
  return Number(answer?.stdout) || status.bsize;
}
