// Checks that a volume has enough free space and inodes for a job.

import { type Stats, statSync } from 'node:fs';
import type { Engine } from '../engine/engine';
import { FastfillError } from '../errors';
import { enable, msg, option, type Text } from '../messages';
import { clonedBytes, cloneSourceLength } from '../plan/clone';
import type { IndexRange, Totals } from '../plan/files';
import type { Plan } from '../plan/plan';
import { counted, grouped, quote } from '../printable';
import { attempt } from '../system/fs';
import { processLimit } from '../system/limits';
import type { Volume } from '../system/volume';
import type { TimeSlicer } from '../system/wait';
import type { Targets } from './survey';

const LARGEST_FAT_FILE = 2 ** 32 - 1;
const SECTOR = 512;
/**
 * `ulimit -f` is looked up only for a file of this length. A shorter one fails just as soon by
 * itself.
 */
const LONG_FILE = 1 << 20;
/**
 * For the file systems that give every file whole blocks: the least bytes for a file's name and
 * inode, and the blocks that a folder takes. Other file systems may pack small files together.
 */
const OVERHEADS: Record<string, { entry: number; folderBlocks: number }> = {
  ext: { entry: 12, folderBlocks: 1 },
  xfs: { entry: 256, folderBlocks: 0 },
  fat: { entry: 32, folderBlocks: 1 },
  exfat: { entry: 96, folderBlocks: 1 },
  memory: { entry: 0, folderBlocks: 0 },
};
const CANNOT_CLONE = msg`${enable('clone')} saves nothing here: it needs the native engine, and btrfs or XFS with reflinks. `;
const MAKE_ROOM = msg`Free some space, choose a smaller size, or pass ${enable('noSpaceCheck')}.`;
export const WOULD_FIT_IN_PLACE = msg`With ${enable('inPlace')} it would fit, but a failure would lose the old content.`;

/** The lengths of a job's files. */
export interface FileLengths extends Totals {
  count: number;
  lengthOf(index: number): number;
  /** Set if the files have not been measured yet, and may be longer. */
  isLowerBound?: boolean;
}

/** What some jobs will take of one volume. */
interface Claim {
  bytes: number;
  inodes: number;
}

/** The claims on each volume, by its device number. */
export type Claims = Map<number, Claim>;

const fittingInPlace = new WeakSet<Error>();

/** Whether this error refuses a job only because the old and the new file do not fit together. */
export function wouldFitInPlace(error: Error): boolean {
  return fittingInPlace.has(error);
}

function noSpace(name: string, cause: string, remedy: Text): FastfillError {
  const message = msg`Cannot write ${quote(name)}: ${cause} (ENOSPC).\n${remedy}`;
  const error = new FastfillError('ENOSPC', message, { syscall: 'statfs', path: name });
  if (remedy === WOULD_FIT_IN_PLACE) fittingInPlace.add(error);
  return error;
}

export function tooFewBytes(
  name: string,
  needed: string,
  free: number,
  remedy: Text,
): FastfillError {
  return noSpace(
    name,
    `not enough space, with ${needed} bytes needed and ${grouped(free)} free`,
    remedy,
  );
}

/**
 * Returns the space that removing a file would free. Blocks shared with a reflink or snapshot stay.
 */
export async function ownBytes(
  path: string,
  old: Stats,
  volume: Volume,
  engine: Engine,
): Promise<number> {
  const held = old.blocks * SECTOR;
  if (held === 0 || !['xfs', 'btrfs', 'overlay'].includes(volume.type)) return held;
  const reflinked = (await engine.reflinkedBytes(path)) ?? held;
  return Math.max(0, held - reflinked);
}

/** The space that replacing the old files frees: in total, and from the largest one. */
interface Reclaimed {
  bytes: number;
  largest: number;
}

/**
 * Collects what a job needs of one volume. `refuseUnlessItFits` then compares that with what is
 * free.
 */
export class SpaceCheck {
  /** The files on this volume. Adjacent ranges are merged, so there is usually only one. */
  private readonly ranges: IndexRange[] = [];
  private newFolders = 0;
  private newInodes = 0;
  private hasOldFiles = false;
  private reclaimed?: Reclaimed;
  private readonly isInPlace: boolean;
  private readonly isSet: boolean;
  private readonly free: number;

  constructor(
    private readonly volume: Volume,
    private readonly plan: Plan,
    private readonly engine: Engine,
    private readonly isSureToClone: boolean,
    private readonly earlier: Claim = { bytes: 0, inodes: 0 },
  ) {
    const { access, checksSpace } = plan.placement;
    const needsSpace = checksSpace && plan.recipe.unwritten !== 'sparse';
    this.isInPlace = access !== 'atomic';
    this.isSet = plan.count !== undefined || plan.split !== undefined;
    this.free = needsSpace ? (volume.free ?? Infinity) + volume.reserve : Infinity;
  }

  addFiles({ first, end }: IndexRange, newFolders: number): void {
    const last = this.ranges.at(-1);
    if (last?.end === first) last.end = end;
    else this.ranges.push({ first, end });
    this.newFolders += newFolders;
    this.newInodes += end - first + newFolders;
  }

  addOldFile(old: Stats): void {
    this.hasOldFiles = true;
    if (this.givesSpaceBack(old)) this.newInodes--;
  }

  /** Whether the job certainly fits, even if none of the old files frees any space. */
  isRoomy(lengths: FileLengths): boolean {
    const { count, longest } = lengths;
    const bytes = Math.min(lengths.bytes, count * this.spaceFor(longest, longest));
    const entries = this.isSet ? count + this.newFolders : 0;
    return this.earlier.bytes + bytes + 2 * entries * this.volume.blockSize <= this.free;
  }

  /**
   * Refuses a file that FAT32 or `ulimit -f` would not allow. `end` is the longest file's length.
   */
  refuseTooLong(name: string, end: number): void {
    const isPastFat = this.volume.type === 'fat' && end > LARGEST_FAT_FILE;
    const isWorthALook = end >= LONG_FILE || this.isInPlace;
    const isPastLimit = isWorthALook && end > processLimit('file size');
    if (!isPastFat && !isPastLimit) return;
    const cause = isPastFat
      ? 'FAT32 holds no file of 4 GiB or more'
      : 'it would pass the size limit of ulimit -f';
    const message = msg`Cannot write ${quote(name)}: ${cause} (EFBIG).\nChoose a smaller size, or ${option('split')} it.`;
    throw new FastfillError('EFBIG', message, { syscall: 'write', path: name });
  }

  async refuseUnlessItFits(
    lengths: FileLengths,
    targets: Targets,
    slicer: TimeSlicer,
  ): Promise<void> {
    if (!this.isRoomy(lengths)) {
      const { type, blockSize } = this.volume;
      this.reclaimed ??= await this.measureOldFiles(targets, slicer);
      this.refuseTooManyBytes(await this.sumOf(lengths, 1, slicer), lengths, this.reclaimed);
      const overhead = this.isSet && OVERHEADS[type];
      if (overhead) {
        const inBlocks = await this.sumOf(lengths, blockSize, slicer);
        const names = Math.max(0, this.newInodes) * overhead.entry;
        const folders = this.newFolders * overhead.folderBlocks * blockSize;
        this.refuseTooManyBytes(inBlocks + Math.max(names, folders), lengths, this.reclaimed);
      }
    }
    this.refuseTooManyInodes();
  }

  /** Returns what this job and the earlier ones will have taken when they are done. */
  async claim(lengths: FileLengths, targets: Targets, slicer: TimeSlicer): Promise<Claim> {
    const { bytes, inodes } = this.earlier;
    this.reclaimed ??= await this.measureOldFiles(targets, slicer);
    const taken = this.free === Infinity ? 0 : await this.sumOf(lengths, 1, slicer);
    // New folders are left out, because several jobs may have counted the same ones.
    const newFiles = this.newInodes - this.newFolders;
    return { bytes: bytes + taken - this.reclaimed.bytes, inodes: inodes + newFiles };
  }

  /** Whether replacing a file frees its blocks. It does not if another hard link keeps them. */
  private givesSpaceBack(old: Stats): boolean {
    return old.nlink === 1 || this.isInPlace;
  }

  private async measureOldFiles(targets: Targets, slicer: TimeSlicer): Promise<Reclaimed> {
    const reclaimed = { bytes: 0, largest: 0 };
    for (const { first, end } of this.hasOldFiles ? this.ranges : []) {
      for (let index = first; index < end; index++) {
        if (slicer.isDue) await slicer.pause();
        const { path } = targets.at(index);
        const old = attempt(() => statSync(path, { throwIfNoEntry: false }));
        if (!old?.isFile() || !this.givesSpaceBack(old)) continue;
        const bytes = await ownBytes(path, old, this.volume, this.engine);
        reclaimed.bytes += bytes;
        reclaimed.largest = Math.max(reclaimed.largest, bytes);
      }
    }
    return reclaimed;
  }

  private spaceFor(length: number, longest: number): number {
    if (!this.isSureToClone) return length;
    const source = cloneSourceLength(this.plan.recipe.period ?? 1, longest);
    return source > 0 ? clonedBytes(length, source) : length;
  }

  /** Adds up the lengths of the files on this volume, each rounded up to a multiple of `unit`. */
  private async sumOf(lengths: FileLengths, unit: number, slicer: TimeSlicer): Promise<number> {
    const holdsAllFiles = this.ranges[0].end - this.ranges[0].first === lengths.count;
    if (unit === 1 && !this.isSureToClone && holdsAllFiles) return lengths.bytes;
    const rounded = (length: number): number =>
      Math.ceil(this.spaceFor(length, lengths.longest) / unit) * unit;
    const haveOneLength = lengths.bytes === lengths.count * lengths.longest;
    if (haveOneLength && holdsAllFiles) return lengths.count * rounded(lengths.longest);
    let sum = 0;
    for (const { first, end } of this.ranges) {
      await slicer.forEach(first, end, (index) => {
        sum += rounded(lengths.lengthOf(index));
      });
    }
    return sum;
  }

  private refuseTooManyBytes(bytes: number, lengths: FileLengths, reclaimed: Reclaimed): void {
    const { free, plan } = this;
    const neededInPlace = this.earlier.bytes + bytes - reclaimed.bytes;
    // Without --in-place, each old file keeps its space until its replacement is complete.
    // So the first file has to fit before any space comes back, even if the set shrinks.
    const firstFile = this.spaceFor(lengths.lengthOf(this.ranges[0].first), lengths.longest);
    const besideOld = Math.max(neededInPlace + reclaimed.largest, this.earlier.bytes + firstFile);
    const needed = this.isInPlace ? neededInPlace : besideOld;
    if (needed <= free) return;
    const remedy = neededInPlace <= free ? WOULD_FIT_IN_PLACE : MAKE_ROOM;
    const note = plan.placement.clones && !this.isSureToClone ? CANNOT_CLONE : '';
    const figure = `${lengths.isLowerBound ? 'at least ' : ''}${grouped(needed)}`;
    throw tooFewBytes(plan.path, figure, free, note ? msg`${note}${remedy}` : remedy);
  }

  private refuseTooManyInodes(): void {
    const { freeInodes } = this.volume;
    // Even a replacement needs one free inode, for its temporary file.
    const needed = this.earlier.inodes + Math.max(this.newInodes, this.isInPlace ? 0 : 1);
    if (needed <= freeInodes || !this.plan.placement.checksSpace) return;
    throw noSpace(
      this.plan.path,
      `not enough inodes, with ${counted(needed, 'more file')} needed and room for ${grouped(freeInodes)}`,
      this.newInodes > 0
        ? 'Remove some files, or make fewer: their size does not matter.'
        : WOULD_FIT_IN_PLACE,
    );
  }
}
