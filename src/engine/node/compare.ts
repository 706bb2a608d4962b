// Finds the first byte of a file or stream that differs from the content, or is missing.
import { asBuffer, countSame } from '../../system/bytes';
import type { Outcome, Task } from '../engine';
import { chunksOf } from './chunks';
import { ALIGNMENT, type Source } from './handle';
import type { Workspace } from './workspace';

export type Comparison = Pick<Outcome, 'difference' | 'fileLength'>;

export async function compare(
  workspace: Workspace,
  task: Task,
  source: Source,
): Promise<Comparison> {
  const { buffers, control } = workspace;
  for await (const { offset, data } of chunksOf(workspace, task, ALIGNMENT)) {
    // Whole blocks, so that a file's last bytes come from the device too.
    const room =
      task.access === 'read' ? Math.ceil(data.length / ALIGNMENT) * ALIGNMENT : data.length;
    const actual = buffers.get('actual', room);
    let present = 0;
    while (present < data.length) {
      control.throwIfCancelled();
      const count = await source.read(task.position + offset + present, actual.subarray(present));
      if (count === 0) break;
      present += count;
    }
    const same = countSame(asBuffer(data), 0, asBuffer(actual), 0, Math.min(present, data.length));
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
