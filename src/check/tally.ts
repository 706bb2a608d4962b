// Adds up the damage of a whole check. Its memory stays flat, however much damage there is.
import type { FastfillError } from '../errors';
import { now } from '../system/wait';
import type { CheckResult, Damage, DamageReport } from '../types';
import { OtherJobSigns } from './other-job';
import type { FoundRange } from './range-finder';
import { realCapacityOf } from './wrap';

export const MOST_LISTED = 1000;
export const MAP_CELLS = 60;

/** Details for the command's summary that the public result does not have. */
export interface Overview {
  totalBytes: number;
  /**
   * The file or set is divided into equal cells. This is the damaged or missing fraction of each.
   */
  map: number[];
  /**
   * `extraBytes` lie after the right end of a file, and `wrongBytes` are the damaged ones before
   * it.
   */
  extraBytes: number;
  wrongBytes: number;
  /** The same ranges that the result lists, with more details. */
  ranges: FoundRange[];
}

export interface Verdict {
  result: CheckResult;
  /** Set only with --all. */
  overview?: Overview;
  /** Whether the files look healthy, but written with another seed or other options. */
  suggestsOtherJob?: boolean;
  /** After a fault: how many bytes were found to be right. */
  rightBytes?: number;
  /** For a job of a job file: why it could not be checked. */
  error?: FastfillError;
}

type Fault = Omit<CheckResult, 'ok' | keyof DamageReport>;

export class Tally {
  private readonly damage: Damage[] = [];
  private readonly ranges: FoundRange[] = [];
  private readonly missing: string[] = [];
  private readonly surplus: string[] = [];
  private readonly counts = {
    damagedRanges: 0,
    damagedFiles: 0,
    missingFiles: 0,
    surplusFiles: 0,
  };
  private readonly cells = new Float64Array(MAP_CELLS);
  private firstFault?: Fault;
  private lastPath: string | undefined | null = null;
  private readonly started = now();
  private absentBytes = 0;
  private lostBytes = 0;
  private wrongBytes = 0;
  private extraBytes = 0;
  private misplacedBytes = 0;
  private shortestShift = Infinity;
  private readonly otherJob: OtherJobSigns;

  /** `filesInSet` is absent for a single file or stream. */
  constructor(
    private readonly totalBytes: number,
    private readonly filesInSet?: number,
  ) {
    this.otherJob = new OtherJobSigns(totalBytes, filesInSet ?? 1);
  }

  /** Records a fault for the result's `offset` and `path`. Only the first call has any effect. */
  noteFault(fault: Fault): void {
    this.firstFault ??= fault;
  }

  /** `place` is the offset of the range among all bytes of the check, for the map. */
  addRange(path: string | undefined, range: FoundRange, place: number): void {
    const { offset, length, kind, from, shift } = range;
    if (this.damage.length < MOST_LISTED) {
      const named = path === undefined ? {} : { path };
      this.damage.push({ ...named, offset, length, kind, ...(from !== undefined && { from }) });
      this.ranges.push(range);
    }
    if (path !== this.lastPath) this.counts.damagedFiles++;
    this.lastPath = path;
    this.counts.damagedRanges++;
    this.otherJob.addRange(range);
    if (shift !== undefined) {
      this.misplacedBytes += length;
      this.shortestShift = Math.min(this.shortestShift, Math.abs(shift));
    }
    if (kind === 'truncated') this.absentBytes += length;
    if (kind === 'extra') {
      this.extraBytes += length;
    } else {
      this.wrongBytes += length;
      this.markLost(place, length);
    }
  }

  addMissing(path: string, place: number, length: number): void {
    if (this.missing.length < MOST_LISTED) this.missing.push(path);
    this.counts.missingFiles++;
    this.absentBytes += length;
    this.otherJob.addMissing(length);
    this.markLost(place, length);
  }

  addSurplus(path: string): void {
    if (this.surplus.length < MOST_LISTED) this.surplus.push(path);
    this.counts.surplusFiles++;
  }

  private result(): CheckResult & DamageReport {
    const { damage, missing, surplus, counts, firstFault } = this;
    const { totalBytes, lostBytes, misplacedBytes, shortestShift } = this;
    const realCapacity = realCapacityOf({ totalBytes, lostBytes, misplacedBytes, shortestShift });
    const wrap = realCapacity === undefined ? {} : { realCapacity };
    const { filesInSet } = this;
    const wrongFiles = counts.damagedFiles + counts.missingFiles;
    const right = filesInSet === undefined ? {} : { rightFiles: filesInSet - wrongFiles };
    return {
      ok: firstFault === undefined,
      ...firstFault,
      damage,
      damagedBytes: Math.min(totalBytes, this.wrongBytes + this.extraBytes),
      ...counts,
      ...right,
      missing,
      surplus,
      checkedBytes: totalBytes - this.absentBytes,
      seconds: now() - this.started,
      ...wrap,
    };
  }

  verdict(): Verdict {
    return {
      result: this.result(),
      overview: this.overview(),
      suggestsOtherJob: this.otherJob.areStrong,
      rightBytes: this.totalBytes - this.lostBytes,
    };
  }

  private overview(): Overview {
    const { totalBytes, extraBytes, wrongBytes, ranges } = this;
    const map = Array.from(this.cells, (bytes) => bytes / (totalBytes / MAP_CELLS));
    return { totalBytes, map, extraBytes, wrongBytes, ranges };
  }

  private markLost(place: number, length: number): void {
    this.lostBytes += length;
    const width = this.totalBytes / MAP_CELLS;
    const end = place + length;
    for (let cell = Math.floor(place / width); cell < MAP_CELLS && cell * width < end; cell++) {
      this.cells[cell] += Math.min(end, (cell + 1) * width) - Math.max(place, cell * width);
    }
  }
}
