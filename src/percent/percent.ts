// This folder runs a job whose size is a percentage of the free space, as in `fastfill f 100%`.
// A level, such as 85%used, is 100% of the space that does not have to stay free.
//
// The file system needs some of the free space for its own records, and no system says how much. So
// a single file near 100% is tried at several sizes, from the largest down, until one fits. A set
// cannot start again in that way. It starts with a size that is certain to fit, and a --split then
// grows into the space that is left.
import type { Content } from '../content/content';
import type { Filling, LastStep, Stage } from '../job/fill';
import type { Results, WriteOptions } from '../job/writer';
import { MOST_FILES } from '../options/table';
import type { FileList } from '../plan/files';
import { nearestSizes } from '../plan/fit';
import { layOut } from '../plan/lay-out';
import type { Plan } from '../plan/plan';
import type { Work } from '../preflight/preflight';
import { tooFewBytes, WOULD_FIT_IN_PLACE } from '../preflight/space';
import { grouped } from '../printable';
import { hasCode } from '../system/fs';
import type { Volume } from '../system/volume';
import { TimeSlicer } from '../system/wait';
import type { Percent } from '../values/amount';
import { FreeSpace } from './free-space';
import { bytesToKeep, refuseStayingPieces, warningOfMiss, warningOfNoRoom } from './level';

const MiB = 1 << 20;
/**
 * A replacement is refused unless this share of the wanted size fits while the old file still
 * exists.
 */
const ENOUGH_BESIDE_OLD_FILE = 0.99;
/**
 * A replacement is never tried below this share of the wanted size, so that no stub replaces a
 * file.
 */
const LEAST_REPLACEMENT = 0.9;
/** When a content's size changes, at most this many of the last bytes of its body change too. */
const LONGEST_SIZE_DEPENDENT_END = 128 << 10;

/** Returns the offset up to which the body would have the same bytes at any larger size. */
function stableEnd({ format, size, tail }: Content): number {
  const reach = format.period || format.isKeyStream ? 0 : LONGEST_SIZE_DEPENDENT_END;
  return size - (tail?.length ?? 0) - reach;
}

function contentOf(files: FileList): Content {
  return files.fileAt(0).content;
}

/** Whether the first `written` bytes are the same in both layouts, so that `next` can take over. */
function continues(next: FileList, current: FileList, written: number): boolean {
  const none = new Uint8Array();
  const hasSameHead =
    Buffer.compare(contentOf(next).head ?? none, contentOf(current).head ?? none) === 0;
  return written === 0 || (hasSameHead && stableEnd(contentOf(next)) >= written);
}

/** Counts the first pieces of a split that would stay the same at any larger size. */
function stablePieces(files: FileList): number {
  const end = stableEnd(contentOf(files));
  let count = files.names.count - 1;
  while (count > 0 && files.fileAt(count).start > end) count--;
  return count;
}

export class PercentJob {
  private readonly plan: Plan;
  private readonly slicer: TimeSlicer;
  /** The bytes that are free now, and those that must stay free for a level. */
  private readonly free: number;
  private readonly kept: number;
  /** The bytes that the job may take. The space of the replaced files counts as free. */
  private readonly room: number;
  /** The share of `room` that the percentage stands for. */
  private readonly wanted: number;
  /** No file is shorter than this, even if a level leaves no room for it. */
  private readonly smallest: number = 0;
  /** For a level: warns if the job has missed it. */
  readonly lastStep?: LastStep;

  private constructor(
    private readonly filling: Filling,
    private readonly space: FreeSpace,
    volume: Volume,
    private readonly replaced: number,
    private readonly size: Percent,
  ) {
    const { plan, caller } = filling;
    const { fraction, level } = size;
    this.plan = plan;
    this.slicer = new TimeSlicer(caller.signal);
    this.free = volume.free ?? 0;
    this.kept = level ? bytesToKeep(level, volume) : 0;
    this.room = Math.max(0, this.free + replaced - this.kept);
    this.wanted = Number((BigInt(this.room) * fraction.numerator) / fraction.denominator);
    if (!level) return;
    const [below, above] = nearestSizes(plan.recipe, 0, plan.seed);
    this.smallest = below ?? above ?? 0;
    if (this.room > 0) this.lastStep = () => warningOfMiss(level, space, plan);
    else plan.warnings.push(warningOfNoRoom(level, volume, { replaced, smallest: this.smallest }));
  }

  static async of(filling: Filling, size: Percent): Promise<PercentJob> {
    const space = await FreeSpace.of(filling.plan, size, filling.engine);
    const replaced = await space.replacedBytes();
    // btrfs does not yet count what other programs have just written, and a level would be missed.
    const mayLag = replaced > 0 || (size.level !== undefined && space.volume.type === 'btrfs');
    return new PercentJob(filling, space, await space.measure(mayLag), replaced, size);
  }

  async *writeOneFile(): Results {
    const { plan, wanted, replaced } = this;
    // A new file normally needs its space while the old one still exists.
    const needsBoth = plan.placement.access === 'atomic' && plan.recipe.unwritten !== 'sparse';
    const free = this.free + (needsBoth ? 0 : replaced);
    // A file that is 1% short would miss its level.
    const enough = this.kept > 0 ? wanted : wanted * ENOUGH_BESIDE_OLD_FILE;
    if (free < enough) {
      throw tooFewBytes(plan.path, grouped(wanted), free, WOULD_FIT_IN_PLACE);
    }
    const least = replaced > 0 ? wanted * LEAST_REPLACEMENT : 0;
    const sizes = this.lengthsToTry(free, wanted).filter((size) => size >= least);
    const tries = await Promise.all(sizes.map((size) => this.filesAt(size)));
    const work = await this.filling.preflight(tries[0]);
    yield* this.writeFirstThatFits(work, tries, 0);
  }

  async *writeCounted(count: number): Results {
    const { room } = this;
    // A percentage is the size of each file, but the files reach a level together.
    const wanted = this.size.level ? Math.floor(room / count) : this.wanted;
    // A total above the free space is not reduced, so that preflight refuses it with the usual
    // error.
    const isTooMuch = wanted * count > room;
    const length = isTooMuch ? wanted : Math.min(wanted, this.space.safeLengthOfEach(room, count));
    const files = await this.filesAt(length);
    yield* this.write(await this.filling.preflight(files));
  }

  async *writeSplit(): Results {
    const { space, room, wanted } = this;
    const safeSize = space.safeBytesOfPieces(room, { first: 0, end: MOST_FILES + 1 });
    let files = await this.filesAt(Math.min(wanted, safeSize));
    if (this.size.level && this.replaced > 0) {
      const staying = this.replaced - (await space.bytesHeldBy(files.names));
      refuseStayingPieces(this.size.level, space.volume, this.plan.path, staying);
    }
    let work = await this.filling.preflight(files);
    if (safeSize >= wanted) return yield* this.write(work);

    let written = 0;
    for (let end = stablePieces(files); end > work.range.first; end = stablePieces(files)) {
      const progress = { bytes: written, total: contentOf(files).size };
      const range = { first: work.range.first, end };
      yield* this.write({ ...work, range }, { progress, isMoreToCome: true });
      written = files.fileAt(end).start;
      files = await this.grown(files, end, written);
      work = await this.preflightRest(files, end);
    }
    const isOneLeft = work.range.end - work.range.first === 1;
    const tries = isOneLeft ? await this.withOtherLastPieces(files, written) : [files];
    yield* this.writeFirstThatFits(work, tries, written);
  }

  /** Returns a larger layout that keeps the written pieces and adds what is certain to fit now. */
  private async grown(files: FileList, first: number, written: number): Promise<FileList> {
    const { count } = files.names;
    // The written pieces must keep their names. So the number of digits cannot grow, nor can a
    // tree.
    const mostPieces = this.plan.fanout
      ? count
      : Math.min(MOST_FILES, 10 ** String(count).length - 1);
    const more = this.space.safeBytesOfPieces(await this.roomLeft(), { first, end: mostPieces });
    const next = await this.filesAt(Math.min(this.wanted, written + more));
    const isLarger = contentOf(next).size > contentOf(files).size;
    return isLarger && continues(next, files, written) ? next : files;
  }

  /**
   * Returns the layouts to try for the last piece, the longest first. Some are shorter than the one
   * that was thought to be safe, because the file system may have taken more for itself meanwhile.
   */
  private async withOtherLastPieces(files: FileList, written: number): Promise<FileList[]> {
    const last = files.names.count - 1;
    const longest = Math.min(this.space.pieceLengths()(last), this.wanted - written);
    const lengths = this.lengthsToTry(await this.roomLeft(), longest);
    const others = lengths.filter((length) => length > 0 && length !== files.lengthOf(last));
    const tries = await Promise.all(others.map((length) => this.filesAt(written + length)));
    const usable = tries.filter(
      (next) => next.names.count === last + 1 && continues(next, files, written),
    );
    return [...usable, files].sort((a, b) => b.lengthOf(last) - a.lengthOf(last));
  }

  /**
   * Lists the lengths to try for one file: first all of the free space, then with ever larger
   * margins.
   */
  private lengthsToTry(free: number, longest: number): number[] {
    const lengths = new Set([Math.min(longest, free)]);
    const widestMargin = Math.max(free / 16, 16 * MiB);
    for (let margin = 4 * this.space.volume.blockSize; margin <= widestMargin; margin *= 4) {
      lengths.add(Math.min(longest, this.space.roundDown(free - margin)));
    }
    return [...lengths];
  }

  /**
   * Writes the first layout that fits. The layouts differ only in the length of their last file.
   */
  private async *writeFirstThatFits(work: Work, tries: FileList[], written: number): Results {
    let { plan } = work;
    for (const files of tries) {
      const isLastTry = files === tries.at(-1);
      const totals = files.quickTotals(work.range) ?? work.totals;
      // While a smaller size is left to try, a failure to reserve the space ends this try before
      // any write.
      const settings = isLastTry ? {} : { preallocation: 'required' as const };
      const options = { progress: { bytes: written, total: written + totals.bytes }, settings };
      const fallback = isLastTry ? undefined : tries.at(-1);
      try {
        return yield* this.write({ ...work, plan, files, totals }, options, fallback);
      } catch (error) {
        if (isLastTry || !hasCode(error, 'ENOSPC')) throw error;
      }
      // A failed try with --in-place leaves its file behind, so the next try must be allowed to
      // replace it.
      const { placement } = plan;
      if (placement.access === 'inPlace')
        plan = { ...plan, placement: { ...placement, replace: true } };
    }
  }

  /**
   * Writes one stage of the job. `fallback` is a layout that will fit if this one does not. The
   * size that --save records must be one that --resume can reach whenever the job is killed. So a
   * size that may not fit is recorded only after its last byte, just before the last name.
   */
  private async *write(work: Work, options: WriteOptions = {}, fallback?: FileList): Results {
    const { filling, plan } = this;
    const stageOf = (sized: FileList): Stage => {
      const bytes = plan.count === undefined ? contentOf(sized).size : work.totals.longest;
      return { work, files: work.files, bytes };
    };
    let lateError: unknown;
    const recordLate = async (): Promise<boolean> => {
      await filling.recorder?.save(stageOf(work.files)).catch((error) => {
        lateError = error;
      });
      return lateError === undefined;
    };
    yield* filling.begin(stageOf(fallback ?? work.files));
    const mayNameLast = fallback && filling.recorder && recordLate;
    try {
      yield* filling.writer.write(work, { ...options, mayNameLast });
    } catch (error) {
      throw lateError ?? error;
    }
    // The files have fitted, so their own size is the job's from now on.
    yield* filling.begin(stageOf(work.files));
  }

  /** Only the first stage checks the free space. The later ones find out what fits by trying. */
  private async preflightRest(files: FileList, first: number): Promise<Work> {
    const { plan, filling } = this;
    const unchecked = { ...plan, placement: { ...plan.placement, checksSpace: false } };
    return {
      ...(await filling.preflight(files, { first, end: files.names.count }, unchecked)),
      plan,
    };
  }

  private async roomLeft(): Promise<number> {
    const { free = 0 } = await this.space.measure(true);
    return Math.max(0, free - this.kept);
  }

  private filesAt(size: number): Promise<FileList> {
    const bytes = Math.max(size, this.smallest);
    return layOut({ ...this.plan, size: { kind: 'about', bytes } }, this.slicer);
  }
}
