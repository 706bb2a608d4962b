// This folder compares files with the content that the same options would write, for --check,
// --verify and the library's `check`.
//
// An engine does the comparing, and stops at the first wrong byte of a file. That is all that a
// plain --check needs. With --all, damage-finder.ts reads each damaged file again and describes
// every damaged range, such as "4,096 zeros at offset 8,192", and tally.ts adds those up to a
// report.

import type { Engine } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { type Caller, planningSlicer } from '../job/caller';
import type { Filling, OneJob } from '../job/fill';
import { isSet, type Options } from '../options/read';
import type { FileList } from '../plan/files';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan, type Plan } from '../plan/plan';
import { inspectForReading } from '../preflight/inspect';
import { quickLengths } from '../preflight/measure';
import { preflightCheck, type Work } from '../preflight/preflight';
import { explaining } from '../system/failure';
import { openInput } from '../system/input';
import { TimeSlicer } from '../system/wait';
import { compareSource } from './check-source';
import { Checker } from './checker';
import { DeviceReads, type ReadOrigin } from './device-reads';
import type { Verdict } from './tally';
import { bestOf, planVersions } from './versions';

export interface CheckCaller extends Caller {
  /** Called when --verify starts to read. */
  onVerifying?: () => void;
  /** Called when --repair starts to read, and when it has finished reading. */
  onRepairReading?: (isReading: boolean) => void;
  /** Called when --check or --verify has ended for one job. */
  onVerdict?: (job: OneJob, verdict: Verdict) => Promise<void>;
}

async function prepareCheck(
  plan: Plan,
  files: FileList,
  caller: Caller,
): Promise<{ work: Work; reads: DeviceReads }> {
  const range = ownRange(plan, files);
  const slicer = planningSlicer(caller, quickLengths(files, range).bytes);
  const work = await preflightCheck(plan, files, range, slicer);
  const reads = await DeviceReads.start(plan.tuning.io === 'buffered' ? [] : work.volumes.values());
  return { work, reads };
}

export async function checkPlanned(
  plan: Plan,
  files: FileList,
  engine: Engine,
  caller: Caller,
): Promise<Verdict & { origin: ReadOrigin }> {
  const { work, reads } = await prepareCheck(plan, files, caller);
  const checker = new Checker(work, engine, caller, plan.findsAllDamage);
  const verdict = await (plan.findsAllDamage ? checker.findAllDamage() : checker.findFirstFault());
  return { ...verdict, origin: reads.originOf(work.totals.bytes, !checker.usedCache) };
}

/** For --repair: yields the index of each file that is not right, and whether it is missing. */
export async function* wrongFiles(
  { plan, engine, caller }: Filling,
  files: FileList,
): AsyncGenerator<[index: number, isMissing: boolean]> {
  // --rate applies only to the writing.
  const unlimited = { ...plan, tuning: { ...plan.tuning, rate: undefined } };
  const { work } = await prepareCheck(unlimited, files, caller);
  yield* new Checker(work, engine, caller, true).findWrongFiles();
}

export async function checkFiles(path: string, options: Options, caller: Caller): Promise<Verdict> {
  const engine = selectEngine(options.engine);
  const newest = await makePlan(path, options, 'check');
  const versions = await planVersions(newest.recipe, async (recipe) => {
    const plan = { ...newest, recipe };
    return { plan, files: await layOut(plan, new TimeSlicer(caller.signal)) };
  });
  // A stream cannot be read once for each version, so it is compared with all of them at once.
  const target = versions.length > 1 && !isSet(options) ? inspectForReading(path) : undefined;
  if (target?.isStream) {
    const ranges = versions.map(({ files }) => files.fileAt(0));
    return explaining(path, 'check', async () => {
      const input = await openInput(target.path, target.descriptor);
      const job = { ranges, seed: newest.seed, findsAllDamage: newest.findsAllDamage };
      return compareSource(input, job, engine, caller).finally(() => input.destroy());
    });
  }
  const verdicts: Verdict[] = [];
  for (const { plan, files } of versions) {
    const verdict = await checkPlanned(plan, files, engine, caller);
    if (verdict.result.ok) return verdict;
    verdicts.push(verdict);
  }
  return bestOf(verdicts);
}
