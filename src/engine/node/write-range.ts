import { succeeds } from '../../system/fs';
import type { Task } from '../engine';
import { type Chunk, chunksOf } from './chunks';
import { systemFailure } from './control';
import type { Sink } from './handle';
import { inWholeLines, type Step } from './line-cutter';
import type { Workspace } from './workspace';

export interface WriteConditions {
  alignment?: number;
  /** Whether a write may start now, before the previous one has ended, to keep the disk busy. */
  mayOverlap?: () => boolean;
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

/** The write loop of the Node engine. It sends a task's content to a file or stream. */
export async function writeRange(
  workspace: Workspace,
  task: Task,
  sink: Sink,
  { alignment = 1, mayOverlap }: WriteConditions = {},
): Promise<void> {
  const { settings } = workspace.request;
  const chunks = chunksOf(workspace, task, alignment);
  const steps: AsyncIterable<Step> =
    settings.stepBytes > 0 ? inWholeLines(chunks, settings) : chunks;
  let earlier = Promise.resolve();
  try {
    for await (const step of steps) {
      if (!mayOverlap?.()) await earlier;
      await workspace.limiter.admit(step.cost ?? step.data.length);
      const writing = writeChunk(workspace, task, sink, step);
      const ended = succeeds(writing);
      // If the previous write failed, the current one is awaited too, because the file is closed
      // next.
      await earlier.catch(async (error) => {
        await ended;
        throw error;
      });
      earlier = writing;
      if (!mayOverlap?.()) await writing;
    }
  } finally {
    await succeeds(earlier);
  }
  await earlier;
}
