// Formats a damage report for a person to read: first the totals, then the first damaged ranges.
import type { FoundRange } from '../check/range-finder';
import type { Overview } from '../check/tally';
import { counted, grouped, printable } from '../printable';
import { causeOf } from '../system/failure';
import type { CheckResult } from '../types';
import { formatBytes } from './units';

const MOST_RANGES_SHOWN = 20;
const MOST_FILES_SHOWN = 5;
const MEANINGS = {
  zeros: 'zeros',
  unreadable: 'unreadable',
  unstable: 'unstable: a read failed or was wrong, and the next was right',
  truncated: 'missing: the file is too short',
  extra: 'extra: the file is too long',
  changed: 'changed',
};

function meaningOf({ kind, from = 0, bits = 0, errorCode }: FoundRange): string {
  if (errorCode) return `unreadable: ${causeOf(errorCode)}`;
  if (kind === 'misplaced') return `the bytes of offset ${grouped(from)}`;
  return kind === 'flipped' ? `${counted(bits, 'bit')} flipped` : MEANINGS[kind];
}

function totalOf(result: CheckResult, overview: Overview): string {
  const { damagedRanges = 0, damagedFiles = 0, missingFiles = 0, surplusFiles = 0 } = result;
  const { rightFiles } = result;
  const { totalBytes, wrongBytes, extraBytes } = overview;
  const faults: string[] = [];
  if (damagedRanges > 0) {
    const where = rightFiles === undefined ? '' : ` in ${counted(damagedFiles, 'file')}`;
    const bytes = `${grouped(wrongBytes)} of ${counted(totalBytes, 'byte')}`;
    const extra = extraBytes > 0 ? `, and ${counted(extraBytes, 'extra byte')}` : '';
    faults.push(`${counted(damagedRanges, 'damaged range')}${where}, ${bytes}${extra}`);
  }
  if (missingFiles > 0) faults.push(counted(missingFiles, 'missing file'));
  if (surplusFiles > 0) faults.push(counted(surplusFiles, 'surplus file'));
  if (rightFiles !== undefined) {
    const files = counted(rightFiles + damagedFiles + missingFiles, 'file');
    faults.push(`${grouped(rightFiles)} of ${files} right`);
  }
  return faults.join('; ');
}

function rangeLines(
  { damage = [], damagedRanges = 0 }: CheckResult,
  { ranges }: Overview,
  isSet: boolean,
): string[] {
  const shown = damage.slice(0, MOST_RANGES_SHOWN);
  const offsetWidth = Math.max(...shown.map(({ offset }) => grouped(offset).length));
  const lengthWidth = Math.max(...shown.map(({ length }) => grouped(length).length));
  const lines: string[] = [];
  for (const [i, range] of shown.entries()) {
    if (isSet && range.path !== shown[i - 1]?.path) lines.push(`  ${printable(range.path ?? '')}`);
    const offset = grouped(range.offset).padStart(offsetWidth);
    lines.push(
      `    ${offset}  +${grouped(range.length).padEnd(lengthWidth)}  ${meaningOf(ranges[i])}`,
    );
  }
  if (damagedRanges > shown.length) {
    lines.push(
      `    and ${grouped(damagedRanges - shown.length)} more; --json lists the first 1,000`,
    );
  }
  return lines;
}

function fileLines(label: string, paths: string[] = [], count = 0): string[] {
  const lines = paths.slice(0, MOST_FILES_SHOWN).map((path) => `  ${label}: ${printable(path)}`);
  if (count > lines.length) lines.push(`  ${label}: and ${grouped(count - lines.length)} more`);
  return lines;
}

/**
 * Draws a map of the data from start to end: . is healthy, x is partly damaged, X is over 90%
 * damaged.
 */
function mapLine({ map }: Overview): string {
  const symbolOf = (fraction: number): string => (fraction > 0.9 ? 'X' : 'x');
  return `  [${map.map((fraction) => (fraction > 0 ? symbolOf(fraction) : '.')).join('')}]`;
}

export function damageSummary(
  name: string,
  result: CheckResult,
  overview: Overview,
  { isSet, showsMap }: { isSet: boolean; showsMap: boolean },
): string {
  const lines = [`${printable(name)}: ${totalOf(result, overview)}`];
  if (showsMap && overview.totalBytes > 0) lines.push(mapLine(overview));
  lines.push(...rangeLines(result, overview, isSet));
  lines.push(...fileLines('missing', result.missing, result.missingFiles));
  lines.push(...fileLines('surplus', result.surplus, result.surplusFiles));
  if (result.realCapacity !== undefined) {
    const capacity = `${formatBytes(result.realCapacity)} (${counted(result.realCapacity, 'byte')})`;
    lines.push(`The data wraps round, as on a fake drive that really holds ${capacity}.`);
  }
  return `${lines.join('\n')}\n`;
}
