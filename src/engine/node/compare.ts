// Finds the first byte of a file or stream that differs from the content, or is missing.
import type { Outcome, Task } from '../engine';
import { chunksOf } from './chunks';
import { ALIGNMENT, type Source } from './handle';
import type { Workspace } from './workspace';

export type Comparison = Pick<Outcome, 'difference' | 'fileLength'>;

const STRIDE = 4096;

function countSame(expected: Uint8Array, actual: Uint8Array): number {
  const agree = (from: number, to: number): boolean =>
    Buffer.compare(expected.subarray(from, to), actual.subarray(from, to)) === 0;
  if (agree(0, actual.length)) return actual.length;
  let same = 0;
  while (agree(same, same + STRIDE)) same += STRIDE;
  while (expected[same] === actual[same]) same++;
  return same;
}

export async function compare(
  workspace: Workspace,
  task: Task,
  source: Source,
): Promise<Comparison> {
  const { buffers, control } = workspace;
  for await (const { offset, data } of chunksOf(workspace, task, ALIGNMENT)) {
    const actual = buffers.get('actual', data.length);
    let present = 0;
    while (present < actual.length) {
      control.throwIfCancelled();
      const count = await source.read(task.position + offset + present, actual.subarray(present));
      if (count === 0) break;
      present += count;
    }
    const same = countSame(data, actual.subarray(0, present));
    control.bytes += same;
    if (same === data.length) continue;
    return {
      difference: offset + same,
      fileLength: present < data.length ? offset + present : undefined,
    };
  }
  const goesOn = task.access === 'readStream' && (await source.read(0, new Uint8Array(1))) > 0;
  return goesOn ? { difference: task.length } : {};
}
