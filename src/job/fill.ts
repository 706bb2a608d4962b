// This folder runs jobs that write. This file has the steps, in order:
//
//   1. `makePlan` checks the options and reads any input file.
//   2. `layOut` lists the files.
//   3. `preflightWrite` refuses the job if a name is taken or the files would not fit.
//   4. `Writer` hands the files to an engine in batches, and turns its reports into results.
import type { Engine } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { AbortError, appendNote, isOwnError } from '../errors';
import { prepareSave } from '../job-file/save';
import { enable, msg, option, type Text } from '../messages';
import { isSet, type Options } from '../options/read';
import { fillPercentage } from '../percent/percent';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan, type Plan } from '../plan/plan';
import { quickLengths } from '../preflight/measure';
import { preflightWrite, type Work } from '../preflight/preflight';
import type { Claims } from '../preflight/space';
import { quote } from '../printable';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Caller, planningSlicer } from './caller';
import { warnBeforeWriting } from './warnings';
import { Writer } from './writer';

async function prepareWork(
  plan: Plan,
  engine: Engine,
  caller: Caller,
  claims?: Claims,
): Promise<Work> {
  const files = await layOut(plan, new TimeSlicer(caller.signal));
  const range = ownRange(plan, files);
  const slicer = planningSlicer(caller, quickLengths(files, range).bytes);
  return preflightWrite(plan, files, range, engine, slicer, claims);
}

async function* fillPlanned(
  plan: Plan,
  engine: Engine,
  writer: Writer,
  caller: Caller,
): AsyncGenerator<FillResult[]> {
  if (plan.size.kind === 'percent') {
    return yield* fillPercentage(plan, plan.size.fraction, engine, writer, caller);
  }
  yield* writer.write(await prepareWork(plan, engine, caller));
}

/**
 * Makes all refusals of a job, but writes nothing. `claims` is the space that earlier jobs will
 * take.
 */
export async function rehearse(
  path: string,
  options: Options,
  caller: Caller,
  claims: Claims,
): Promise<Work> {
  const plan = await makePlan(path, options, 'write');
  const work = await prepareWork(plan, selectEngine(options.engine), caller, claims);
  if (plan.isStrict) await warnBeforeWriting(work, caller);
  return work;
}

function howToGoOn({ save, confinement }: Options, isSaved: boolean): Text {
  if (confinement) return msg`To go on, run it again with ${enable('resume')}.`;
  if (save !== undefined && isSaved)
    return msg`To go on, load ${quote(save)} with ${enable('resume')}.`;
  return msg`With ${option('save')}, a job is recorded so that ${enable('resume')} can go on with it.`;
}

/**
 * Runs a job that writes files, and yields their results one batch at a time. With the result of
 * `rehearse`, it does not plan the job again.
 */
export async function* fillFiles(
  path: string,
  options: Options,
  caller: Caller,
  rehearsed?: Work,
): AsyncGenerator<FillResult[]> {
  const engine = selectEngine(options.engine);
  // This comes before the plan, which would read all of an input that turns out to be a pipe.
  const { save } = options;
  const recorder = save === undefined ? undefined : await prepareSave(path, options, save);
  const plan = rehearsed?.plan ?? (await makePlan(path, options, 'write'));
  const writer = new Writer(engine, caller, recorder);
  try {
    yield* rehearsed ? writer.write(rehearsed) : fillPlanned(plan, engine, writer, caller);
  } catch (error) {
    if (error instanceof AbortError && isSet(options))
      appendNote(error, howToGoOn(options, writer.isSaved));
    // If files are left behind, the error must give their seed, or they could never be checked.
    const drawnSeed = options.seed === undefined ? plan.seed : undefined;
    if (drawnSeed !== undefined && writer.hasMadeFiles && isOwnError(error)) {
      error.seed = drawnSeed;
      appendNote(error, `The seed was ${drawnSeed}.`);
    }
    throw error;
  }
}
