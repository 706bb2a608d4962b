// The public types of a check's result. This file imports nothing, because errors.ts uses it.

export type DamageKind =
  'zeros' | 'flipped' | 'misplaced' | 'unreadable' | 'unstable' | 'truncated' | 'extra' | 'changed';

export interface Damage {
  /** The damaged file. It is absent if the source was not a file. */
  path?: string;
  offset: number;
  length: number;
  kind: DamageKind;
  /** For `misplaced`: the offset in the content that these bytes belong to. */
  from?: number;
}

/**
 * What the option `all` adds to a result. Each list holds the first 1,000, but the counts are
 * complete.
 */
export interface DamageReport {
  damage: Damage[];
  /** The sum of the ranges' lengths, but at most the size that was checked. */
  damagedBytes: number;
  damagedRanges: number;
  damagedFiles: number;
  /** For a set: how many of its files exist and are undamaged. */
  rightFiles?: number;
  missing: string[];
  missingFiles: number;
  /** Files whose names fit the path's pattern, but which do not belong to the set. */
  surplus: string[];
  surplusFiles: number;
  /** The bytes that were compared. Missing files and missing ends of files do not count. */
  checkedBytes: number;
  /** How long the check took. */
  seconds: number;
  /** Set if the damage looks like that of a fake drive: the bytes that the drive really holds. */
  realCapacity?: number;
}

export interface CheckResult extends Partial<DamageReport> {
  ok: boolean;
  /** The offset of the first byte that is wrong, missing or extra. */
  offset?: number;
  /** In a set, the file that differs. */
  path?: string;
  /** The right length. It is set only if the length is wrong. */
  expectedBytes?: number;
  /** The real length, if it is wrong. It is absent for a stream that is too long. */
  actualBytes?: number;
}
