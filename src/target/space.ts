// Whether a job fits its volumes.
import type { Stats } from 'node:fs';
import { FastfillError } from '../errors';
import type { Piece } from '../plan/layout';
import type { Plan } from '../plan/plan';
import { grouped, quote } from '../printable';
import type { Volume } from '../system/volume';

const LARGEST_FAT_FILE = 2 ** 32 - 1;

/** What a job asks of one volume. */
export class Demand {
  private bytes = 0;
  private reclaimed = 0;
  private largestReclaimed = 0;

  constructor(
    private readonly volume: Volume,
    private readonly plan: Plan,
  ) {}

  /** Counts `bytes` for files of which `piece` is the longest. */
  add(piece: Piece, bytes: number): void {
    if (this.volume.isFat && piece.position + piece.length > LARGEST_FAT_FILE) {
      throw new FastfillError(
        'EFBIG',
        `Cannot write ${quote(piece.path)}: FAT32 holds no file of 4 GiB or more (EFBIG).\n` +
          'Choose a smaller size, or --split it.',
        { syscall: 'write', path: piece.path },
      );
    }
    this.bytes += bytes;
  }

  /** Counts the space that comes back when this file is replaced. */
  reclaim(old: Stats): void {
    const { inPlace, part } = this.plan.options;
    if (old.nlink > 1 && !inPlace && part === undefined) return;
    this.reclaimed += old.blocks * 512;
    this.largestReclaimed = Math.max(this.largestReclaimed, old.blocks * 512);
  }

  fitsWithoutReclaiming(): boolean {
    return this.bytes <= (this.volume.free ?? Infinity);
  }

  refuseUnlessItFits(): void {
    const { free = Infinity } = this.volume;
    const { inPlace, part, sparse } = this.plan.options;
    const neededInPlace = this.bytes - this.reclaimed;
    // Otherwise each old file stays until its successor is complete.
    const needed = neededInPlace + (inPlace || part !== undefined ? 0 : this.largestReclaimed);
    if (sparse || needed <= free) return;
    const name = this.plan.layout.template;
    const remedy =
      neededInPlace <= free
        ? 'With --in-place it would fit, but a failure would lose the old content.'
        : 'Free some space, or choose a smaller size.';
    throw new FastfillError(
      'ENOSPC',
      `Cannot write ${quote(name)}: not enough space, with ${grouped(needed)} bytes needed ` +
        `and ${grouped(free)} free (ENOSPC).\n${remedy}`,
      { syscall: 'statfs', path: name },
    );
  }
}
