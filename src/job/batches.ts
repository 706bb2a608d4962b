// Divides a job into batches of files for the engine, so that memory stays flat for any count.
import { keyOf } from '../content/key-stream';
import type { Access, Task } from '../engine/engine';
import type { IndexRange, PlannedFile } from '../plan/files';
import type { Work } from '../preflight/preflight';
import { TimeSlicer } from '../system/wait';

/** The limits of a batch. The engine idles between batches, but a larger one takes more memory. */
const MOST_FILES = 4096;
const MOST_BYTES = 2 ** 30;
/** On a server, a batch must hold several large files, because they are written side by side. */
const MOST_BYTES_ON_SERVER = 16 * 2 ** 30;
/**
 * Planning one batch may take this many time slices. On a server, even a small batch takes as long
 * as its slowest folder, so a batch that ends early costs far more there than the wait for planning.
 */
const MOST_SLICES = 1;
const MOST_SLICES_ON_SERVER = 10;

export interface Batch extends IndexRange {
  files: PlannedFile[];
  tasks: Task[];
}

function taskOf(work: Work, file: PlannedFile, index: number, fileAccess: Access): Task {
  const { content, start, length, position, seed } = file;
  const { path, descriptor, isStream } = work.targets.at(index);
  const streamAccess = fileAccess === 'read' ? 'readStream' : 'writeStream';
  return {
    access: isStream ? streamAccess : fileAccess,
    path,
    descriptor,
    replace: work.plan.placement.replace,
    content,
    key: keyOf(content.format.period ? undefined : seed),
    start,
    length,
    position: isStream ? 0 : position,
  };
}

/** Builds the batch that starts with the file `first`. It ends at `limit` at the latest. */
export async function nextBatch(
  work: Work,
  access: Access,
  first: number,
  limit = Infinity,
): Promise<Batch> {
  const batch: Batch = { first, end: first, files: [], tasks: [] };
  const last = Math.min(limit, work.range.end, first + MOST_FILES);
  // Some contents are slow to fit. The batch then ends early, so that the engine need not wait.
  const slicer = new TimeSlicer();
  const mostBytes = work.storage.isServer ? MOST_BYTES_ON_SERVER : MOST_BYTES;
  let slicesLeft = work.storage.isServer ? MOST_SLICES_ON_SERVER : MOST_SLICES;
  let bytes = 0;
  while (batch.end < last && bytes < mostBytes) {
    const file = work.files.fileAt(batch.end);
    batch.files.push(file);
    batch.tasks.push(taskOf(work, file, batch.end, access));
    batch.end++;
    bytes += file.length;
    if (!slicer.isDue) continue;
    slicesLeft--;
    if (slicesLeft === 0) break;
    await slicer.pause();
  }
  return batch;
}
