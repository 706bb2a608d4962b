// Whether a job fits its volumes.
import type { Stats } from 'node:fs';
import type { Engine } from '../engine/engine';
import { FastfillError } from '../errors';
import type { Plan } from '../plan/plan';
import { counted, grouped, quote } from '../printable';
import { processLimit } from '../system/limits';
import type { Volume } from '../system/volume';

const LARGEST_FAT_FILE = 2 ** 32 - 1;
/** A shorter job meets the limit of ulimit -f as soon as a look at it would. */
const LONG_FILE = 1 << 20;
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
  return Math.max(0, held - ((await engine.sharedBytes(path)) ?? held));
}

/** What a job asks of one volume. */
export class Demand {
  private bytes = 0;
  private inodes = 0;
  private reclaimed = 0;
  private largestReclaimed = 0;
  private readonly isInPlace: boolean;
  private readonly free: number;

  constructor(
    readonly volume: Volume,
    private readonly plan: Plan,
    private readonly engine: Engine,
  ) {
    const { access, takesSpace, checksSpace } = plan.placing;
    this.isInPlace = access !== 'atomic';
    this.free = !takesSpace || !checksSpace ? Infinity : (volume.free ?? Infinity) + volume.reserve;
  }

  add(bytes: number, inodes: number): void {
    this.bytes += bytes;
    this.inodes += inodes;
  }

  /** Counts what comes back when this file is replaced. */
  async reclaim(path: string, old: Stats): Promise<void> {
    if (old.nlink > 1 && !this.isInPlace) return;
    this.inodes--;
    if (this.bytes <= this.free) return;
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

  refuseUnlessItFits(): void {
    const { free, volume } = this;
    const name = this.plan.layout.template;
    const neededInPlace = this.bytes - this.reclaimed;
    // Otherwise each old file stays until its successor is complete.
    const needed = neededInPlace + (this.isInPlace ? 0 : this.largestReclaimed);
    if (needed > free) {
      const otherwise = 'Free some space, choose a smaller size, or pass --no-space-check.';
      throw noBytes(name, needed, free, neededInPlace <= free ? WOULD_FIT_IN_PLACE : otherwise);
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
}
