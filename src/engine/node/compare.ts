// Compares a file or stream with its content, up to the first byte that is wrong or missing.
import { asBuffer, countSame } from '../../system/bytes';
import { failureOf } from '../../system/failure';
import { hasCode } from '../../system/fs';
import { GAP, type Outcome, type ReadFault, type Task } from '../engine';
import { chunksOf } from './chunks';
import { ALIGNMENT, type Input } from './handle';
import type { Workspace } from './workspace';

/**
 * A badly damaged chunk may have thousands of wrong runs. Only the first few are listed here,
 * because the file is read again to find them all.
 */
const MOST_RUNS_IN_A_CHUNK = 16;

export type CheckOutcome = Pick<Outcome, 'difference' | 'fileLength' | 'faults'>;

/** Returns the end of the run of wrong bytes that starts at `first`. */
function endOfWrongRun(expected: Buffer, actual: Buffer, first: number): number {
  let last = first;
  let next = Math.min(last + GAP, actual.length - 1);
  while (next > last) {
    if (expected[next] === actual[next]) {
      next--;
    } else {
      last = next;
      next = Math.min(last + GAP, actual.length - 1);
    }
  }
  return last + 1;
}

/** Lists the runs of wrong bytes in a chunk. `offset` is the chunk's offset in the task. */
function wrongRuns(offset: number, expected: Buffer, actual: Buffer): ReadFault[] {
  const runs: ReadFault[] = [];
  let end = 0;
  while (runs.length < MOST_RUNS_IN_A_CHUNK) {
    const first = end + countSame(expected, end, actual, end, actual.length - end);
    if (first === actual.length) break;
    end = endOfWrongRun(expected, actual, first);
    runs.push({ offset: offset + first, length: end - first });
  }
  return runs;
}

/**
 * Reads `length` bytes. It gives fewer at the end of the input, and, with `keepsGoing`, at an
 * error.
 */
async function readChunk(
  { buffers, control, request }: Workspace,
  task: Task,
  source: Input,
  offset: number,
  length: number,
): Promise<{ actual: Buffer; error?: ReadFault['error'] }> {
  // A file is read in whole blocks, so that its last bytes can be read with direct I/O too.
  const room = task.access === 'read' ? Math.ceil(length / ALIGNMENT) * ALIGNMENT : length;
  const buffer = asBuffer(buffers.get('actual', room));
  let present = 0;
  try {
    while (present < length) {
      control.throwIfCancelled();
      const count = await source.read(task.position + offset + present, buffer.subarray(present));
      if (count === 0) break;
      present += count;
    }
  } catch (error) {
    if (!request.settings.keepsGoing || hasCode(error, 'ECANCELED')) throw error;
    return { actual: buffer.subarray(0, present), error: failureOf(error) };
  }
  return { actual: buffer.subarray(0, Math.min(present, length)) };
}

export async function compare(
  workspace: Workspace,
  task: Task,
  source: Input,
): Promise<CheckOutcome> {
  for await (const { offset, data } of chunksOf(workspace, task, ALIGNMENT)) {
    const expected = asBuffer(data);
    const { actual, error } = await readChunk(workspace, task, source, offset, data.length);
    const same = countSame(expected, 0, actual, 0, actual.length);
    workspace.control.bytes += same;
    if (same === expected.length) continue;

    const difference = offset + same;
    const faults = wrongRuns(offset, expected, actual);
    const unread = expected.length - actual.length;
    if (unread === 0) return { difference, faults };
    const end = offset + actual.length;
    faults.push({ offset: end, length: unread, error });
    return { difference, faults, fileLength: end };
  }
  const goesOn = task.access === 'readStream' && (await source.read(0, new Uint8Array(1))) > 0;
  return goesOn ? { difference: task.length } : {};
}
