// Estimates how many bytes of content a volume can take, for a size in percent or a level.
import { basename } from 'node:path';
import type { Engine } from '../engine/engine';
import { invalidSize } from '../errors';
import { MOST_FILES } from '../options/table';
import { DrawnSizes } from '../plan/drawn-sizes';
import type { IndexRange } from '../plan/files';
import { type Names, namesOfSet, singleName } from '../plan/names';
import type { Plan } from '../plan/plan';
import { nearestExistingFolder } from '../preflight/folders';
import { inspectForWriting } from '../preflight/inspect';
import { ownBytes } from '../preflight/space';
import { quote } from '../printable';
import { mountOf } from '../system/mounts';
import { flushVolumeOf } from '../system/programs';
import { describeVolume, type Volume } from '../system/volume';
import { nameOfPercent, type Percent } from '../values/amount';

const MiB = 1 << 20;
/** A file of this length may need an extra block for its list of extents. */
const LONG_FILE = 4 * MiB;

/**
 * The space that a file system needs for its own records. Each figure is a little too high, to be
 * safe.
 */
interface Bookkeeping {
  /**
   * The bytes for one file or folder. Twice its name's length is added, as a folder's blocks may be
   * half empty.
   */
  entryBytes: number;
  blocksEachFile: number;
  /** A margin for everything else: a fixed number of bytes, plus a fraction of the free space. */
  spareBytes: number;
  spareFraction: number;
}

const WELL_KNOWN = { blocksEachFile: 0, spareBytes: 64 << 10, spareFraction: 1 / 400 };
const ANY_OTHER = { entryBytes: 1024, blocksEachFile: 1, spareBytes: MiB, spareFraction: 1 / 128 };
const BOOKKEEPING: Record<string, Bookkeeping> = {
  ext4: { ...WELL_KNOWN, entryBytes: 16 },
  tmpfs: { ...WELL_KNOWN, entryBytes: 0 },
  xfs: { ...WELL_KNOWN, entryBytes: 576, spareBytes: MiB },
  // ntfs3 grows its table of files by more than 1 MiB at a time.
  ntfs3: { ...ANY_OTHER, spareBytes: 2.5 * MiB },
};

function namesOf({ path, count, split, fanout }: Plan, pieces: number): Names {
  if (count === undefined && split === undefined) return singleName(path);
  return namesOfSet(path, count ?? pieces, fanout);
}

/** The free space of the volume that a plan's files go to. */
export class FreeSpace {
  private readonly bookkeeping: Bookkeeping;
  private readonly nameLength: number;
  private readonly foldersEachFile: number;

  private constructor(
    private readonly plan: Plan,
    private readonly engine: Engine,
    private readonly folder: string,
    readonly volume: Volume,
  ) {
    this.bookkeeping = BOOKKEEPING[mountOf(folder).type ?? ''] ?? ANY_OTHER;
    const names = namesOf(plan, MOST_FILES);
    const hasFolderEach = names.count > 1 && names.folderEnd(0) === 1;
    this.nameLength = Buffer.byteLength(basename(names.nameOf(0)));
    this.foldersEachFile = (hasFolderEach ? 1 : 0) + (plan.fanout ? 1 / (plan.fanout - 1) : 0);
  }

  static async of(plan: Plan, size: Percent, engine: Engine): Promise<FreeSpace> {
    const name = namesOf(plan, 1).nameOf(0);
    const target = inspectForWriting(name, true);
    if (!target.isStream) {
      const { folder } = nearestExistingFolder(target.path, name, plan.placement.makesFolders);
      const volume = await describeVolume(folder, engine.measureVolume);
      const isKnown = volume.free !== undefined && (!size.level || volume.used !== undefined);
      if (isKnown) return new FreeSpace(plan, engine, folder, volume);
    }
    throw invalidSize(
      `${nameOfPercent(size)} needs a volume that reports its free space, and ${quote(plan.path)} is not on one.`,
      'Give the size in bytes.',
    );
  }

  /** Pass `afterWriting` if files on the volume may have been written just now. */
  async measure(afterWriting: boolean): Promise<Volume> {
    // btrfs and XFS count a new file's blocks wrongly until its data has been flushed.
    const isLazy = this.volume.type === 'btrfs' || this.volume.type === 'xfs';
    if (afterWriting && isLazy) await flushVolumeOf(this.folder);
    return describeVolume(this.folder, this.engine.measureVolume);
  }

  /** Returns the space that the files take which the job will replace. */
  async replacedBytes(): Promise<number> {
    if (!this.plan.placement.replace) return 0;
    if (!this.plan.split) return this.bytesHeldBy(namesOf(this.plan, 1));
    // The number of digits in the pieces' names depends on the size, which is not known yet. So
    // each number of digits is tried.
    let most = 0;
    for (let pieces = 9; pieces < MOST_FILES; pieces = pieces * 10 + 9) {
      most = Math.max(most, await this.bytesHeldBy(namesOf(this.plan, pieces)));
    }
    return most;
  }

  roundDown(bytes: number): number {
    return Math.max(0, bytes - (bytes % this.volume.blockSize));
  }

  /** Returns a length at which `count` files are certain to fit. */
  safeLengthOfEach(free: number, count: number): number {
    const each = Math.floor(this.usable(free) / count);
    return this.roundDown(each - this.overheadOf(each));
  }

  /**
   * Returns how many bytes of content are certain to fit, if they are cut into this range of
   * pieces.
   */
  safeBytesOfPieces(free: number, pieces: IndexRange): number {
    const lengthOf = this.pieceLengths();
    const { blockSize } = this.volume;
    let left = this.usable(free);
    let bytes = 0;
    for (let index = pieces.first; index < pieces.end; index++) {
      const length = lengthOf(index);
      left -= this.overheadOf(length);
      const taken = Math.ceil(length / blockSize) * blockSize;
      if (taken > left) return bytes + this.roundDown(Math.floor(left));
      left -= taken;
      bytes += length;
    }
    return bytes;
  }

  pieceLengths(): (index: number) => number {
    const { split, spread, seed } = this.plan;
    if (split?.kind !== 'range') return () => (split?.kind === 'bytes' ? split.bytes : Infinity);
    const drawn = new DrawnSizes(split, spread, seed);
    return (index) => drawn.at(index);
  }

  private usable(free: number): number {
    return free - this.bookkeeping.spareBytes - free * this.bookkeeping.spareFraction;
  }

  /**
   * Returns the space that a file needs apart from its data, including its share of the folders.
   */
  private overheadOf(length: number): number {
    const { entryBytes, blocksEachFile } = this.bookkeeping;
    const { blockSize, type } = this.volume;
    if (type === 'memory') return 0;
    const entry = entryBytes + 2 * this.nameLength;
    const blocks = Math.max(blocksEachFile, length >= LONG_FILE ? 1 : 0);
    // XFS stores a small folder in its inode, without a block.
    const isInline = type === 'xfs' && this.foldersEachFile >= 1 / 8;
    const folder = entry + (isInline ? 0 : blockSize);
    return Math.ceil(entry + blocks * blockSize + this.foldersEachFile * folder);
  }

  /**
   * Adds up the space of the existing files with these names, and stops at the first missing one.
   */
  async bytesHeldBy(names: Names): Promise<number> {
    let sum = 0;
    for (let index = 0; index < names.count; index++) {
      const { path, old } = inspectForWriting(names.nameOf(index), true);
      if (!old) break;
      const isOnlyLink = old.nlink === 1 || this.plan.placement.access !== 'atomic';
      if (isOnlyLink) sum += await ownBytes(path, old, this.volume, this.engine);
    }
    return sum;
  }
}
