import type { Outcome, Task } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { Watcher } from '../engine/watch';
import { AbortError } from '../errors';
import { type Options, readFileOptions } from '../options/read';
import { toPath } from '../options/values';
import { makePlan, type Plan } from '../plan/plan';
import { inspectForReading } from '../preflight/inspect';
import { survey } from '../preflight/survey';
import { systemError } from '../system/failure';
import type { CheckOptions, CheckResult, Path } from '../types';
import { batchesOf } from './batches';
import { rewording } from './wording';

function judge(plan: Plan, task: Task, { difference, fileLength }: Outcome): CheckResult {
  const end = task.position + task.length;
  const isShared = plan.placing.access === 'part' && task.access === 'read';
  // Other parts may or may not have been written yet.
  const expectedBytes = isShared ? task.content.size : end;
  const isTooLong =
    fileLength === undefined ? difference === task.length : fileLength > expectedBytes;
  if (difference === undefined && !isTooLong) return { ok: true };

  const offset = difference === undefined ? expectedBytes : task.position + difference;
  const result: CheckResult = { ok: false, offset };
  if (isTooLong || (fileLength ?? end) < end) result.expectedBytes = expectedBytes;
  if (result.expectedBytes !== undefined && fileLength !== undefined)
    result.actualBytes = fileLength;
  return result;
}

/**
 * Compares a file, or a set, with what the same options would write. Writes nothing.
 *
 * @example const { ok, offset } = await check('noise.bin', { size: '1TB', random: true, seed: '7' });
 */
export function check(path: Path, options: CheckOptions): Promise<CheckResult> {
  return rewording(() => checkFiles(toPath(path, 'the file'), readFileOptions(options)));
}

export async function checkFiles(name: string, checked: Options): Promise<CheckResult> {
  const engine = selectEngine(checked.engine);
  const plan = (await makePlan(name, checked, true)) as Plan; // a share is refused under a check
  const { layout, watching } = plan;
  const { signal } = watching;
  const found = await survey(layout, {
    inspect: inspectForReading,
    trustsRegularFiles: true,
    signal,
  });
  const watcher = new Watcher(engine, layout.total, watching);

  for (const { pieces, request } of batchesOf(plan, found, 'read')) {
    const { outcomes, failure } = await watcher.run(request, false);
    if (watcher.thrown) throw watcher.thrown.error;
    for (const [i, outcome] of outcomes.entries()) {
      const result = judge(plan, request.tasks[i], outcome);
      if (!result.ok) return layout.isSet ? { ...result, path: pieces[i].path } : result;
    }
    if (failure?.code === 'ECANCELED') throw new AbortError(signal);
    if (failure) throw systemError(failure, pieces[outcomes.length].path, 'check');
  }
  watcher.announce(layout.total);
  if (watcher.thrown) throw watcher.thrown.error;
  return { ok: true };
}
