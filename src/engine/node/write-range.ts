import type { Task } from '../engine';
import { chunksOf } from './chunks';
import { systemFailure } from './control';
import type { Sink } from './handle';
import type { Workspace } from './workspace';

/** The one write loop: sends a task's content to a file or stream. */
export async function writeRange(
  workspace: Workspace,
  task: Task,
  sink: Sink,
  alignment = 1,
): Promise<void> {
  const { control, limiter } = workspace;
  for await (const { offset, data } of chunksOf(workspace, task, alignment)) {
    await limiter.admit(data.length);
    for (let done = 0; done < data.length; ) {
      control.throwIfCancelled();
      const written = await sink.write(task.position + offset + done, data.subarray(done));
      if (written === 0) throw systemFailure('EIO', 'write');
      done += written;
      control.bytes += written;
    }
  }
}
