// A job that writes: plan, preflight, write.
import { selectEngine } from '../engine/select';
import type { Options } from '../options/read';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan } from '../plan/plan';
import { quickLengths } from '../preflight/measure';
import { preflightWrite } from '../preflight/preflight';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Caller, planningSlicer } from './caller';
import { fillPercentage } from './percent';
import { Writer } from './writer';

/** Yields the results a batch at a time. */
export async function* fillFiles(
  path: string,
  options: Options,
  caller: Caller,
): AsyncGenerator<FillResult[]> {
  const engine = selectEngine(options.engine);
  const plan = await makePlan(path, options, 'write');
  if (plan.size.kind === 'percent') {
    return yield* fillPercentage(plan, plan.size.fraction, engine, caller);
  }
  const files = await layOut(plan, new TimeSlicer(caller.signal));
  const range = ownRange(plan, files);
  const slicer = planningSlicer(caller, quickLengths(files, range).bytes);
  const work = await preflightWrite(plan, files, range, engine, slicer);
  yield* new Writer(engine, caller).write(work);
}
