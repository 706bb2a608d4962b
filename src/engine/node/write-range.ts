import { succeeds } from '../../system/fs';
import type { Task } from '../engine';
import { type Chunk, chunksOf } from './chunks';
import { systemFailure } from './control';
import type { Sink } from './handle';
import type { Workspace } from './workspace';

export interface WriteConditions {
  alignment?: number;
  /** Up to this offset a write starts before the last has ended, so that the disk never waits. */
  overlapsBefore?: number;
}

async function writeChunk(
  { control }: Workspace,
  task: Task,
  sink: Sink,
  { offset, data }: Chunk,
): Promise<void> {
  for (let done = 0; done < data.length; ) {
    control.throwIfCancelled();
    const written = await sink.write(task.position + offset + done, data.subarray(done));
    if (written === 0) throw systemFailure('EIO', 'write');
    done += written;
    control.bytes += written;
  }
}

/** The one write loop: sends a task's content to a file or stream. */
export async function writeRange(
  workspace: Workspace,
  task: Task,
  sink: Sink,
  { alignment = 1, overlapsBefore = 0 }: WriteConditions = {},
): Promise<void> {
  let earlier = Promise.resolve();
  try {
    for await (const chunk of chunksOf(workspace, task, alignment)) {
      await workspace.limiter.admit(chunk.data.length);
      const writing = writeChunk(workspace, task, sink, chunk);
      const ended = succeeds(writing);
      // No write may outlast this call, since the file is closed next.
      await earlier.catch(async (error) => {
        await ended;
        throw error;
      });
      earlier = writing;
      if (chunk.offset >= overlapsBefore || !chunk.isLasting) await writing;
    }
  } finally {
    await succeeds(earlier);
  }
  await earlier;
}
