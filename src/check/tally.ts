// The damage of a whole check, in flat memory however much there is.
import type { CheckResult, Damage, DamageReport } from '../types';
import type { FoundRange } from './range-finder';
import { realCapacityOf } from './wrap';

const MOST_LISTED = 1000;
export const MAP_CELLS = 60;
/** Of all bytes: from here on, a copy is wrong from end to end. */
const NEARLY_ALL = 0.9;

/** What a person is told beside the report. */
export interface Overview {
  totalBytes: number;
  /** For each of equal stretches of the file or set, the fraction that is damaged or missing. */
  map: number[];
  /** For each listed range, its wrong bits if it is `flipped`. */
  bits: Array<number | undefined>;
  isAllForeign: boolean;
}

export interface Verdict {
  result: CheckResult;
  /** With --all. */
  overview?: Overview;
  /** Whether any bytes came from the page cache, and not from the device. */
  usedCache: boolean;
}

type Fault = Omit<CheckResult, 'ok' | keyof DamageReport>;

export class Tally {
  private readonly damage: Damage[] = [];
  private readonly bits: Array<number | undefined> = [];
  private readonly missing: string[] = [];
  private readonly surplus: string[] = [];
  private readonly counts = {
    damagedBytes: 0,
    damagedRanges: 0,
    damagedFiles: 0,
    missingFiles: 0,
    surplusFiles: 0,
  };
  private readonly cells = new Float64Array(MAP_CELLS);
  private firstFault?: Fault;
  private lastPath: string | undefined | null = null;
  private lostBytes = 0;
  private foreignBytes = 0;
  private misplacedBytes = 0;
  private shortestShift = Infinity;

  constructor(private readonly totalBytes: number) {}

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
      this.bits.push(range.bits);
    }
    if (path !== this.lastPath) this.counts.damagedFiles++;
    this.lastPath = path;
    this.counts.damagedBytes += length;
    this.counts.damagedRanges++;
    if (kind === 'changed') this.foreignBytes += length;
    if (shift !== undefined) {
      this.misplacedBytes += length;
      this.shortestShift = Math.min(this.shortestShift, Math.abs(shift));
    }
    if (kind !== 'extra') this.markLost(place, length);
  }

  addMissing(path: string, place: number, length: number): void {
    if (this.missing.length < MOST_LISTED) this.missing.push(path);
    this.counts.missingFiles++;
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
    return {
      ok: firstFault === undefined,
      ...firstFault,
      damage,
      ...counts,
      missing,
      surplus,
      ...wrap,
    };
  }

  overview(): Overview {
    const { totalBytes, bits } = this;
    const map = Array.from(this.cells, (bytes) => bytes / (totalBytes / MAP_CELLS));
    return {
      totalBytes,
      map,
      bits,
      isAllForeign: totalBytes > 0 && this.foreignBytes >= NEARLY_ALL * totalBytes,
    };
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
