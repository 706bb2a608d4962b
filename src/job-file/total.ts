// Adds up the check results of several jobs to one result.
import { MOST_LISTED } from '../check/tally';
import type { CheckResult } from '../types';

const COUNTS = [
  'damagedBytes',
  'damagedRanges',
  'damagedFiles',
  'rightFiles',
  'missingFiles',
  'surplusFiles',
] as const;

function joined<Entry>(first: Entry[] = [], second: Entry[] = []): Entry[] {
  return [...first, ...second].slice(0, MOST_LISTED);
}

/** The sum describes the first fault of all, and has the counts and lists of both. */
export function addResults(total: CheckResult, next: CheckResult): CheckResult {
  const sum = { ...(total.ok ? next : total) };
  if (!total.damage && !next.damage) return sum;
  for (const name of COUNTS) sum[name] = (total[name] ?? 0) + (next[name] ?? 0);
  sum.damage = joined(total.damage, next.damage);
  sum.missing = joined(total.missing, next.missing);
  sum.surplus = joined(total.surplus, next.surplus);
  return sum;
}
