// The damage of a whole check, in flat memory however much there is.
import type { CheckResult, Damage, DamageReport } from '../types';
import { OtherJobSigns } from './other-job';
import type { FoundRange } from './range-finder';
import { realCapacityOf } from './wrap';

const MOST_LISTED = 1000;
export const MAP_CELLS = 60;

/** What a person is told beside the report. */
export interface Overview {
  totalBytes: number;
  /** For each of equal stretches of the file or set, the fraction that is damaged or missing. */
  map: number[];
  /** The bytes past the ends of files that are too long, and the damaged bytes before those ends. */
  extraBytes: number;
  wrongBytes: number;
  /** The ranges that the result lists, with their details. */
  ranges: FoundRange[];
}

export interface Verdict {
  result: CheckResult;
  /** With --all. */
  overview?: Overview;
  /** Whether the files look like the healthy ones of another seed, or of other options. */
  suggestsOtherJob?: boolean;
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

  get suggestsOtherJob(): boolean {
    return this.otherJob.areStrong;
  }

  /** Only the first counts. */
  noteFault(fault: Fault): void {
    this.firstFault ??= fault;
  }

  /** `place` is where the range starts among all the bytes of the check. */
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
    this.otherJob.addMissing(length);
    this.markLost(place, length);
  }

  addSurplus(path: string): void {
    if (this.surplus.length < MOST_LISTED) this.surplus.push(path);
    this.counts.surplusFiles++;
  }

  result(): CheckResult & DamageReport {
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
      ...wrap,
    };
  }

  overview(): Overview {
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
