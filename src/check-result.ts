// The public types of a check's result. They import nothing, since an error may carry one.

export type DamageKind =
  'zeros' | 'flipped' | 'misplaced' | 'unreadable' | 'unstable' | 'truncated' | 'extra' | 'changed';

export interface Damage {
  /** Absent for a source that is no file. */
  path?: string;
  offset: number;
  length: number;
  kind: DamageKind;
  /** For `misplaced`: the offset in the content that these bytes belong to. */
  from?: number;
}

/** What `all` adds to a result. Each list holds the first 1,000, and each count counts all. */
export interface DamageReport {
  damage: Damage[];
  /** The sum of the ranges' lengths, but at most the size that was checked. */
  damagedBytes: number;
  damagedRanges: number;
  damagedFiles: number;
  /** For a set: how many of its files are there and undamaged. */
  rightFiles?: number;
  missing: string[];
  missingFiles: number;
  /** Files whose names fit the path's pattern, but that are not of the set. */
  surplus: string[];
  surplusFiles: number;
  /** Set if the damage is that of a drive that wraps round: the bytes that it really holds. */
  realCapacity?: number;
}

export interface CheckResult extends Partial<DamageReport> {
  ok: boolean;
  /** The first byte of the file that is wrong, missing or surplus. */
  offset?: number;
  /** In a set, the file that differs. */
  path?: string;
  /** Set when the length is wrong. */
  expectedBytes?: number;
  /** Absent for a stream that goes on too long. */
  actualBytes?: number;
}
