// Hands a job to an engine a few files at a time, so that memory stays flat for any count.
import { keyOf } from '../content/key-stream';
import type { Access, Task } from '../engine/engine';
import type { IndexRange, PlannedFile } from '../plan/files';
import type { Work } from '../preflight/preflight';
import { TimeSlicer } from '../system/wait';

/** The engine's threads rest between batches, and longer ones take more memory. */
const MOST_FILES = 4096;
const MOST_BYTES = 1 << 30;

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

/** The files from `first` on, and at most up to before `limit`. */
export function nextBatch(work: Work, access: Access, first: number, limit = Infinity): Batch {
  const batch: Batch = { first, end: first, files: [], tasks: [] };
  const last = Math.min(limit, work.range.end, first + MOST_FILES);
  // Some contents are slow to fit, and the event loop must not wait for a thousand.
  const slicer = new TimeSlicer();
  let bytes = 0;
  while (batch.end < last && bytes < MOST_BYTES) {
    const file = work.files.fileAt(batch.end);
    batch.files.push(file);
    batch.tasks.push(taskOf(work, file, batch.end, access));
    batch.end++;
    bytes += file.length;
    if (slicer.isDue) break;
  }
  return batch;
}
