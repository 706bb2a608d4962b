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
}

/** The ranges of the chunks between two offsets. */
function* cut(from: number, to: number, length: number): Generator<[number, number]> {
  for (let offset = from; offset < to; offset += length) {
    yield [offset, Math.min(length, to - offset)];
  }
}

/** Renders the chunks from `from` to `to`. One of them ends at `aligned`. */
async function* rendered(
  workspace: Workspace,
  task: Task,
  [from, aligned, to]: number[],
): AsyncGenerator<Chunk> {
  const { buffers, control, renderPool, request } = workspace;
  const { bufferSize } = request.settings;
  const { content, key } = task;
  const { chunksAhead } = renderPool;
  const ahead: Promise<Chunk>[] = [];
  let started = 0;
  for (const range of [cut(from, aligned, bufferSize), cut(aligned, to, bufferSize)]) {
    for (const [offset, length] of range) {
      // There is one more buffer than chunks ahead, for the chunk before the current one.
      const data = buffers.get(started++ % (chunksAhead + 1), length);
      const rendering = renderPool.render({ content, key, offset: task.start + offset, out: data });
      ahead.push(rendering.then(() => ({ offset, data })));
      const oldest = ahead.length === chunksAhead && ahead.shift();
      if (oldest) yield control.unlessCancelled(oldest);
    }
  }
  for (const chunk of ahead) yield control.unlessCancelled(chunk);
}

/**
 * Yields the chunks of a task. The length of each but the last is a multiple of `alignment`. A
 * chunk's data stays valid until two more chunks have been asked for.
 */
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
        yield { offset, data };
      }
    }
  }
  yield* rendered(workspace, task, [tiled, alignDown(task.length), task.length]);
}
