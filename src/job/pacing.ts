// Chooses the steps in which a job with --rate writes.
import { fstatSync, statSync } from 'node:fs';
import { hasLines } from '../catalog';
import type { Settings } from '../engine/engine';
import { ALIGNMENT } from '../engine/node/handle';
import type { Plan } from '../plan/plan';
import type { Target } from '../preflight/inspect';
import { attempt } from '../system/fs';
import type { Rate } from '../values/rate';

const STEPS_PER_SECOND = 50;
/** A pipe may mix a longer write with those of another program, or pass it on in parts. */
const PIPE_BUF = 4096;
/** Above these rates, such short writes to a pipe would be too many. */
const FASTEST_FOR_SHORT_WRITES = { bytes: 20e6, lines: 100_000 };

type Pacing = Pick<Settings, 'rate' | 'stepBytes' | 'stepLines' | 'bufferSize'>;

function isPipe({ isStream, path, descriptor }: Target): boolean {
  if (!isStream) return false;
  const status = attempt(() => (descriptor === undefined ? statSync(path) : fstatSync(descriptor)));
  return status?.isFIFO() ?? false;
}

/** Direct writes have to end with a block. They are kept where nobody reads the growing file. */
function writesWholeLines(
  { recipe, tuning, placement }: Plan,
  rate: Rate,
  target: Target,
): boolean {
  const isWatched = target.isStream || placement.access === 'inPlace';
  const keepsBlocks = tuning.io === 'direct' && rate.unit === 'bytes' && !isWatched;
  return hasLines(recipe) && !keepsBlocks;
}

/** `target` is the job's first file, if it has any. */
export function pacingOf(plan: Plan, target: Target | undefined, bufferSize: number): Pacing {
  const { rate } = plan.tuning;
  const unlimited = { rate: 0, stepBytes: 0, stepLines: 0, bufferSize };
  if (!rate || !target) return unlimited;
  const { perSecond, unit } = rate;
  const step = Math.ceil(perSecond / STEPS_PER_SECOND);
  if (!writesWholeLines(plan, rate, target)) {
    const aligned = step < ALIGNMENT ? step : step - (step % ALIGNMENT);
    return { ...unlimited, rate: perSecond, bufferSize: Math.min(bufferSize, aligned) };
  }
  const needsShortWrites = perSecond <= FASTEST_FOR_SHORT_WRITES[unit] && isPipe(target);
  const longest = needsShortWrites ? PIPE_BUF : bufferSize;
  if (unit === 'lines') return { rate: perSecond, stepBytes: longest, stepLines: step, bufferSize };
  return { ...unlimited, rate: perSecond, stepBytes: Math.min(longest, step) };
}
