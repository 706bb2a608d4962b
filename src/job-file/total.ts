// Adds up the check results of several jobs to one result.
import { MOST_LISTED, type Verdict } from '../check/tally';
import type { OneJob } from '../job/fill';
import type { CheckResult } from '../types';

const COUNTS = [
  'damagedBytes',
  'damagedRanges',
  'damagedFiles',
  'rightFiles',
  'missingFiles',
  'surplusFiles',
  'checkedBytes',
  'seconds',
] as const;

function joined<Entry>(first: Entry[] = [], second: Entry[] = []): Entry[] {
  return [...first, ...second].slice(0, MOST_LISTED);
}

/** In a total, a fault needs its file's name, and under --all a lone file counts like a set's. */
function resultOf({ path, options }: OneJob, { result, error }: Verdict): CheckResult {
  const named = result.ok ? result : { ...result, path: result.path ?? path };
  if (!options.all) return named;
  if (!error) return { ...named, rightFiles: result.rightFiles ?? Number(result.ok) };
  if (error.code !== 'ENOENT') return { ...named, damage: [], damagedFiles: 1 };
  return { ...named, damage: [], missing: [result.path ?? path], missingFiles: 1 };
}

/** The sum describes the first fault of all, and has the counts and lists of all jobs. */
export function addVerdict(total: CheckResult, job: OneJob, verdict: Verdict): CheckResult {
  const next = resultOf(job, verdict);
  const sum = { ...(total.ok ? next : total) };
  if (!total.damage && !next.damage) return sum;
  for (const name of COUNTS) sum[name] = (total[name] ?? 0) + (next[name] ?? 0);
  sum.damage = joined(total.damage, next.damage);
  sum.missing = joined(total.missing, next.missing);
  sum.surplus = joined(total.surplus, next.surplus);
  return sum;
}
