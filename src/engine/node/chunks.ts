// Cuts a task into chunks, and renders each ahead of its use. A short pattern is rendered only
// once, into a buffer called the tile, and every chunk is a view of that buffer.
import { gcd } from '../../content/draws';
import type { Task } from '../engine';
import type { Workspace } from './workspace';

const LONGEST_TILE_PERIOD = 16 << 20;

export interface Chunk {
  /** The chunk's offset from the start of the task. */
  offset: number;
  data: Uint8Array;
  /** Set if the data stays valid after the next chunk has been asked for. */
  isLasting?: boolean;
}

async function* rendered(
  workspace: Workspace,
  task: Task,
  from: number,
  to: number,
): AsyncGenerator<Chunk> {
  const { buffers, renderPool, request } = workspace;
  const { bufferSize } = request.settings;
  const { content, key } = task;
  const ahead: Promise<Chunk>[] = [];
  let offset = from;
  let started = 0;
  for (;;) {
    while (offset < to && ahead.length < renderPool.chunksAhead) {
      const slot = started++ % renderPool.chunksAhead;
      const chunk = { offset, data: buffers.get(slot, Math.min(bufferSize, to - offset)) };
      const rendering = renderPool.render({
        content,
        key,
        offset: task.start + offset,
        out: chunk.data,
      });
      ahead.push(rendering.then(() => chunk));
      offset += bufferSize;
    }
    const oldest = ahead.shift();
    if (!oldest) return;
    yield workspace.control.unlessCancelled(oldest);
  }
}

/** Yields the chunks of a task. The length of each but the last is a multiple of `alignment`. */
export async function* chunksOf(
  workspace: Workspace,
  task: Task,
  alignment: number,
): AsyncGenerator<Chunk> {
  const { content, key } = task;
  const { bufferSize } = workspace.request.settings;
  const alignDown = (length: number): number => length - (length % alignment);
  let tiled = 0;

  if (content.format.period && !content.head) {
    // The period is rounded up to a multiple of the alignment, so that every view of the tile is
    // aligned.
    const period = (content.format.period / gcd(content.format.period, alignment)) * alignment;
    const repeating = Math.min(
      task.length,
      content.size - (content.tail?.length ?? 0) - task.start,
    );
    if (period <= LONGEST_TILE_PERIOD && repeating >= period + bufferSize) {
      const tile = workspace.buffers.get('tile', period - gcd(period, bufferSize) + bufferSize);
      await workspace.renderPool.render({ content, key, offset: task.start, out: tile });
      tiled = alignDown(repeating);
      for (let offset = 0; offset < tiled; offset += bufferSize) {
        const phase = offset % period;
        const data = tile.subarray(phase, phase + Math.min(bufferSize, tiled - offset));
        yield { offset, data, isLasting: true };
      }
    }
  }
  yield* rendered(workspace, task, tiled, alignDown(task.length));
  yield* rendered(workspace, task, alignDown(task.length), task.length);
}
