// A job that compares: plan, preflight, read up to the first difference.
import type { Outcome, Task } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { AbortError } from '../errors';
import type { Options } from '../options/read';
import { layOut } from '../plan/lay-out';
import { makePlan, type Plan } from '../plan/plan';
import { quickLengths } from '../preflight/measure';
import { preflightCheck } from '../preflight/preflight';
import { systemError } from '../system/failure';
import { TimeSlicer } from '../system/wait';
import type { CheckResult } from '../types';
import { nextBatch } from './batches';
import { type Caller, planningSlicer, wholeRange } from './caller';
import { settingsFor } from './settings';
import { Watcher } from './watcher';

function judge(plan: Plan, task: Task, { difference, fileLength }: Outcome): CheckResult {
  const end = task.position + task.length;
  // Other parts may or may not have been written yet.
  const isPartOfFile = plan.placement.access === 'part' && task.access === 'read';
  const expectedBytes = isPartOfFile ? task.content.size : end;
  // A stream that goes on has no length, and differs at its expected end.
  const isTooLong =
    fileLength === undefined ? difference === task.length : fileLength > expectedBytes;
  const isTooShort = fileLength !== undefined && fileLength < end;
  if (difference === undefined && !isTooLong) return { ok: true };

  const offset = difference === undefined ? expectedBytes : task.position + difference;
  if (!isTooLong && !isTooShort) return { ok: false, offset };
  if (fileLength === undefined) return { ok: false, offset, expectedBytes };
  return { ok: false, offset, expectedBytes, actualBytes: fileLength };
}

export async function checkFiles(
  path: string,
  options: Options,
  caller: Caller,
): Promise<CheckResult> {
  const engine = selectEngine(options.engine);
  const plan = await makePlan(path, options, 'check');
  const files = await layOut(plan, new TimeSlicer(caller.signal));
  const range = wholeRange(files);
  const slicer = planningSlicer(caller, quickLengths(files, range).bytes);
  const work = await preflightCheck(plan, files, range, slicer);
  const settings = settingsFor(work, 'check');
  const watcher = new Watcher(engine, caller);
  watcher.total = work.totals.bytes;

  for (let next = range.first; next < range.end; ) {
    const batch = nextBatch(work, 'read', next);
    const { outcomes, failure } = await watcher.run({ tasks: batch.tasks, settings }, false);
    if (watcher.thrown) throw watcher.thrown.error;
    for (const [i, outcome] of outcomes.entries()) {
      const result = judge(plan, batch.tasks[i], outcome);
      if (!result.ok) return files.isSet ? { ...result, path: batch.files[i].path } : result;
    }
    if (failure?.code === 'ECANCELED') throw new AbortError(caller.signal);
    if (failure) throw systemError(failure, batch.files[failure.task].path, 'check');
    next = batch.end;
  }
  watcher.announce(watcher.total);
  if (watcher.thrown) throw watcher.thrown.error;
  return { ok: true };
}
