// This folder implements --resume and --repair. sweep.ts removes what an interrupted run has left,
// and existing.ts finds the files that can be kept. This file has the others written, and reports
// all files in their order.

import type { CheckCaller } from '../check/check-files';
import { AbortError, appendNote, refuseWarnings } from '../errors';
import type { Filling } from '../job/fill';
import { allocationOf } from '../job/settings';
import type { Results } from '../job/writer';
import type { Text } from '../messages';
import type { FileList } from '../plan/files';
import { layOut, ownRange } from '../plan/lay-out';
import { selectFiles } from '../plan/selection';
import { awaitVolume, type Work } from '../preflight/preflight';
import { hasCode } from '../system/fs';
import { TimeSlicer } from '../system/wait';
import type { FillResult } from '../types';
import { type Existing, findByBytes, findByLength } from './existing';
import { refuseLinkedNames } from './linked-names';
import { spotCheck } from './spot-check';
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
  batches: Results,
  filling: Filling,
  files: FileList,
  existing: Existing,
): Results {
  const { signal } = filling.caller;
  const { first, end } = ownRange(filling.plan, files);
  // This slicer never throws, because the writer's own error says more about a cancelled job.
  const slicer = new TimeSlicer();
  let next = first;

  const written = (result: FillResult): FillResult =>
    filling.plan.placement.repairs && existing.isInTheWay(next)
      ? { ...result, replaced: true }
      : result;

  async function* merge(results: FillResult[]): Results {
    let merged: FillResult[] = [];
    let taken = 0;
    while (taken < results.length || existing.isKept(next)) {
      const isKept = existing.isKept(next);
      merged.push(isKept ? keptResult(filling, files, next) : written(results[taken++]));
      next++;
      if (merged.length < MOST_RESULTS_AT_ONCE) continue;
      yield merged;
      merged = [];
      if (!slicer.isDue) continue;
      await slicer.pause();
      if (signal?.aborted && taken === results.length) return;
    }
    yield merged;
  }

  yield* merge([]);
  for await (const results of batches) yield* merge(results);
  if (next < end) throw new AbortError(signal);
}

/** Lists the files, and clears their folders. `notes` name what could not be cleared. */
async function layOutAndSweep(filling: Filling): Promise<{ files: FileList; notes: Text[] }> {
  const { plan } = filling;
  const slicer = new TimeSlicer(filling.caller.signal);
  const files = await layOut(plan, slicer);
  await awaitVolume(plan, slicer);
  const note = await sweep(files, ownRange(plan, files), plan, slicer);
  return { files, notes: note ? [note] : [] };
}

function preflightSelection(filling: Filling, selection: FileList, notes: Text[]): Promise<Work> {
  const range = { first: 0, end: selection.names.count };
  return filling.preflight(selection, range).catch((error: Error) => {
    if (hasCode(error, 'ENOSPC')) for (const note of notes) appendNote(error, note);
    throw error;
  });
}

export async function* resumeFiles(filling: Filling): Results {
  const { plan, caller } = filling;
  const { files, notes } = await layOutAndSweep(filling);
  const existing = await findByLength(files, ownRange(plan, files), new TimeSlicer(caller.signal));
  const missing = selectFiles(files, existing.indexes(false), (index) =>
    existing.isInTheWay(index),
  );
  const work = await preflightSelection(filling, missing, notes);
  const warnings = await spotCheck(filling, files, existing.indexes(true));
  if (plan.isStrict) refuseWarnings(warnings);
  filling.findings.hasWrongFile ||= warnings.length > 0;
  yield* filling.begin({ work, files }, [...warnings, ...notes]);
  yield* withKept(filling.writer.write(work), filling, files, existing);
}

export async function* repairFiles(filling: Filling, caller: CheckCaller): Results {
  const { files, notes } = await layOutAndSweep(filling);
  caller.onRepairReading?.(true);
  const existing = await findByBytes(filling, files, ownRange(filling.plan, files));
  caller.onRepairReading?.(false);
  // A file that could not be opened may still have a name, such as a link that leads nowhere.
  const wrong = selectFiles(files, existing.indexes(false), () => true);
  const work = await preflightSelection(filling, wrong, notes);
  await refuseLinkedNames(work, files, new TimeSlicer(caller.signal));
  yield* filling.begin({ work, files }, notes);
  yield* withKept(filling.writer.write(work), filling, files, existing);
}
