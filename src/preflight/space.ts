// Whether a job fits its volumes.
import type { Stats } from 'node:fs';
import type { Engine } from '../engine/engine';
import { FastfillError } from '../errors';
import { clonedBytes } from '../plan/clone';
import type { Plan } from '../plan/plan';
import { counted, grouped, quote } from '../printable';
import { processLimit } from '../system/limits';
import type { Volume } from '../system/volume';
import { TimeSlicer } from '../system/wait';
import type { Group } from './survey';

const LARGEST_FAT_FILE = 2 ** 32 - 1;
/** A shorter job meets the limit of ulimit -f as soon as a look at it would. */
const LONG_FILE = 1 << 20;
/**
 * Where every file takes whole blocks: the least bytes for its name and inode, and whether a folder
 * takes a block. Other file systems may pack small files.
 */
const OVERHEADS: Record<string, { entry: number; folderBlocks: number }> = {
  ext: { entry: 12, folderBlocks: 1 },
  xfs: { entry: 256, folderBlocks: 0 },
  fat: { entry: 32, folderBlocks: 1 },
  exfat: { entry: 96, folderBlocks: 1 },
  memory: { entry: 0, folderBlocks: 0 },
};
const CANNOT_CLONE =
  '--clone saves nothing here: it needs the native engine, and btrfs or XFS with reflinks. ';
export const WOULD_FIT_IN_PLACE =
  'With --in-place it would fit, but a failure would lose the old content.';

export function noSpace(name: string, cause: string, remedy: string): FastfillError {
  const message = `Cannot write ${quote(name)}: ${cause} (ENOSPC).\n${remedy}`;
  return new FastfillError('ENOSPC', message, { syscall: 'statfs', path: name });
}

export function noBytes(name: string, needed: number, free: number, remedy: string): FastfillError {
  const cause = `not enough space, with ${grouped(needed)} bytes needed and ${grouped(free)} free`;
  return noSpace(name, cause, remedy);
}

/** The space that comes back when a file is emptied: not what a reflink or snapshot holds too. */
export async function ownBytes(
  path: string,
  old: Stats,
  volume: Volume,
  engine: Engine,
): Promise<number> {
  const held = old.blocks * 512;
  if (held === 0 || !['xfs', 'btrfs', 'overlay'].includes(volume.type)) return held;
  return Math.max(0, held - ((await engine.reflinkedBytes(path)) ?? held));
}

/** What a job asks of one volume. */
export class Demand {
  /** Neighbours are joined, so that a set on one volume takes one entry. */
  private readonly groups: Group[] = [];
  private folders = 0;
  private inodes = 0;
  private reclaimed = 0;
  private largestReclaimed = 0;
  private readonly isInPlace: boolean;
  private readonly free: number;

  constructor(
    readonly volume: Volume,
    private readonly plan: Plan,
    private readonly engine: Engine,
    /** Not 0 if the files are sure to be cloned. */
    private readonly cloneSource: number,
  ) {
    const { access, takesSpace, checksSpace } = plan.placing;
    this.isInPlace = access !== 'atomic';
    this.free = !takesSpace || !checksSpace ? Infinity : (volume.free ?? Infinity) + volume.reserve;
  }

  /** Whether the job surely fits, even beside all that it replaces. */
  get isRoomy(): boolean {
    const { total, count, longest, isSet } = this.plan.layout;
    const bytes = Math.min(total, count * this.spaceFor(longest));
    return bytes + (isSet ? 2 * (count + this.folders) * this.volume.blockSize : 0) <= this.free;
  }

  add({ first, end }: Group, newFolders: number): void {
    const last = this.groups.at(-1);
    if (last?.end === first) last.end = end;
    else this.groups.push({ first, end });
    this.folders += newFolders;
    this.inodes += end - first + newFolders;
  }

  /** Counts what comes back when this file is replaced. */
  async reclaim(path: string, old: Stats): Promise<void> {
    if (old.nlink > 1 && !this.isInPlace) return;
    this.inodes--;
    if (this.isRoomy) return;
    const bytes = await ownBytes(path, old, this.volume, this.engine);
    this.reclaimed += bytes;
    this.largestReclaimed = Math.max(this.largestReclaimed, bytes);
  }

  /** `end` is the length that the file will have. */
  refuseTooLong(name: string, end: number): void {
    const isFat = this.volume.type === 'fat' && end > LARGEST_FAT_FILE;
    if (!isFat && ((end < LONG_FILE && !this.isInPlace) || end <= processLimit('file size')))
      return;
    const cause = isFat
      ? 'FAT32 holds no file of 4 GiB or more'
      : 'it would pass the size limit of ulimit -f';
    const message = `Cannot write ${quote(name)}: ${cause} (EFBIG).\nChoose a smaller size, or --split it.`;
    throw new FastfillError('EFBIG', message, { syscall: 'write', path: name });
  }

  async refuseUnlessItFits(): Promise<void> {
    const { volume } = this;
    const { template: name, isSet } = this.plan.layout;
    if (!this.isRoomy) {
      this.refuseTooMuch(await this.sumOfLengths(1));
      const overhead = isSet && OVERHEADS[volume.type];
      if (overhead) {
        const names = Math.max(0, this.inodes) * overhead.entry;
        const folders = this.folders * overhead.folderBlocks * volume.blockSize;
        this.refuseTooMuch((await this.sumOfLengths(volume.blockSize)) + Math.max(names, folders));
      }
    }
    const inodes = Math.max(this.inodes, this.isInPlace ? 0 : 1);
    if (inodes <= volume.freeInodes || !this.plan.placing.checksSpace) return;
    throw noSpace(
      name,
      `not enough inodes, with ${counted(inodes, 'more file')} needed and room for ${grouped(volume.freeInodes)}`,
      this.inodes > 0
        ? 'Remove some files, or make fewer: their size does not matter.'
        : WOULD_FIT_IN_PLACE,
    );
  }

  private spaceFor(length: number): number {
    return this.cloneSource > 0 ? clonedBytes(length, this.cloneSource) : length;
  }

  /** With each length rounded up to a multiple of `unit`. */
  private async sumOfLengths(unit: number): Promise<number> {
    const { lengthOf, total, count } = this.plan.layout;
    if (unit === 1 && this.cloneSource === 0 && this.groups[0].end - this.groups[0].first === count)
      return total;
    const slicer = new TimeSlicer(this.plan.watching.signal);
    let sum = 0;
    for (const { first, end } of this.groups) {
      for (let index = first; index < end; index++) {
        sum += Math.ceil(this.spaceFor(lengthOf(index)) / unit) * unit;
        if (index % 16 === 0 && slicer.isDue) await slicer.pause();
      }
    }
    return sum;
  }

  private refuseTooMuch(bytes: number): void {
    const { free, plan } = this;
    const neededInPlace = bytes - this.reclaimed;
    // Otherwise each old file stays until its successor is complete.
    const needed = neededInPlace + (this.isInPlace ? 0 : this.largestReclaimed);
    if (needed <= free) return;
    const otherwise = 'Free some space, choose a smaller size, or pass --no-space-check.';
    const remedy = neededInPlace <= free ? WOULD_FIT_IN_PLACE : otherwise;
    const note = plan.placing.clones && this.cloneSource === 0 ? CANNOT_CLONE : '';
    throw noBytes(plan.layout.template, needed, free, note + remedy);
  }
}
