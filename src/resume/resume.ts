// This folder implements --resume. sweep.ts removes what an interrupted run has left, and
// existing.ts finds the files that have the right length. This file has the others written, and
// reports all files in their order.
import { AbortError, appendNote } from '../errors';
import type { Filling } from '../job/fill';
import { allocationOf } from '../job/settings';
import type { Results } from '../job/writer';
import type { FileList } from '../plan/files';
import { layOut, ownRange } from '../plan/lay-out';
import { selectFiles } from '../plan/selection';
import { awaitVolume } from '../preflight/preflight';
import { hasCode } from '../system/fs';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Existing, findExisting } from './existing';
import { sweep } from './sweep';

const MOST_RESULTS_AT_ONCE = 1024;

/** The rows of a kept file are not counted, because that is slow. */
function keptResult({ plan, engine }: Filling, files: FileList, index: number): FillResult {
  const result: FillResult = {
    path: files.names.nameOf(index),
    bytes: files.lengthOf(index),
    seconds: 0,
    engine: engine.name,
    io: 'none',
    allocation: allocationOf(plan),
    synced: false,
    kept: true,
  };
  if (plan.seed !== undefined) result.seed = files.seedOf?.(index) ?? plan.seed;
  if (plan.recipe.mime) result.mime = plan.recipe.mime;
  return result;
}

/** Puts the results of the kept files among those of the written ones. */
async function* withKept(
  written: Results,
  filling: Filling,
  files: FileList,
  { isKept }: Existing,
): Results {
  const { signal } = filling.caller;
  const { first, end } = ownRange(filling.plan, files);
  // This slicer never throws, because the writer's own error says more about a cancelled job.
  const slicer = new TimeSlicer();
  let next = first;

  async function* merge(results: FillResult[]): Results {
    let merged: FillResult[] = [];
    let taken = 0;
    while (taken < results.length || (isKept(next) && !signal?.aborted)) {
      merged.push(isKept(next) ? keptResult(filling, files, next) : results[taken++]);
      next++;
      if (merged.length < MOST_RESULTS_AT_ONCE) continue;
      yield merged;
      merged = [];
      if (slicer.isDue) await slicer.pause();
    }
    yield merged;
  }

  yield* merge([]);
  for await (const results of written) yield* merge(results);
  if (next < end) throw new AbortError(signal);
}

export async function* resumeFiles(filling: Filling): Results {
  const { plan } = filling;
  const slicer = new TimeSlicer(filling.caller.signal);
  const files = await layOut(plan, slicer);
  const range = ownRange(plan, files);
  await awaitVolume(plan, slicer);
  const note = await sweep(files, range, plan.placement, slicer);
  const existing = await findExisting(files, range, slicer);
  const missing = selectFiles(files, existing.toWrite, existing.isInTheWay);
  const work = await filling
    .preflight(missing, { first: 0, end: missing.names.count })
    .catch((error: Error) => {
      if (note && hasCode(error, 'ENOSPC')) appendNote(error, note);
      throw error;
    });
  yield* filling.begin({ work, files }, note ? [note] : []);
  yield* withKept(filling.writer.write(work), filling, files, existing);
}
