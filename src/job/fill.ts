// A job that writes: plan, preflight, write.
import type { Engine } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { appendNote, isOwnError } from '../errors';
import type { Options } from '../options/read';
import { fillPercentage } from '../percent/percent';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan, type Plan } from '../plan/plan';
import { quickLengths } from '../preflight/measure';
import { preflightWrite } from '../preflight/preflight';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Caller, planningSlicer } from './caller';
import { Writer } from './writer';

async function* fillPlanned(
  plan: Plan,
  engine: Engine,
  writer: Writer,
  caller: Caller,
): AsyncGenerator<FillResult[]> {
  if (plan.size.kind === 'percent') {
    return yield* fillPercentage(plan, plan.size.fraction, engine, writer, caller);
  }
  const files = await layOut(plan, new TimeSlicer(caller.signal));
  const range = ownRange(plan, files);
  const slicer = planningSlicer(caller, quickLengths(files, range).bytes);
  const work = await preflightWrite(plan, files, range, engine, slicer);
  yield* writer.write(work);
}

/** Yields the results a batch at a time. */
export async function* fillFiles(
  path: string,
  options: Options,
  caller: Caller,
): AsyncGenerator<FillResult[]> {
  const engine = selectEngine(options.engine);
  const plan = await makePlan(path, options, 'write');
  const writer = new Writer(engine, caller);
  try {
    yield* fillPlanned(plan, engine, writer, caller);
  } catch (error) {
    // Without their seed, the files that are left could never be checked.
    const drawnSeed = options.seed === undefined ? plan.seed : undefined;
    if (drawnSeed !== undefined && writer.hasMadeFiles && isOwnError(error)) {
      error.seed = drawnSeed;
      appendNote(error, `The seed was ${drawnSeed}.`);
    }
    throw error;
  }
}
