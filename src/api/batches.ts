// Hands a plan to an engine a few files at a time, so that memory stays flat for any count.
import { keyOf } from '../content/key-stream';
import type { Access, Request, Task } from '../engine/engine';
import type { Piece } from '../plan/layout';
import type { Plan } from '../plan/plan';
import type { Survey } from '../preflight/survey';
import { TimeSlicer } from '../system/wait';

/** The engine's threads rest between batches, and longer ones take more memory. */
const MOST_FILES = 4096;
const MOST_BYTES = 1 << 30;

export interface Batch {
  /** The index of its first piece in the set. */
  first: number;
  isLast: boolean;
  pieces: Piece[];
  request: Omit<Request, 'holdLast'>;
}

export function* batchesOf(
  plan: Plan,
  survey: Survey,
  fileAccess: Access,
  mostFiles: number = MOST_FILES,
): Generator<Batch> {
  const { layout, placing } = plan;
  const streamAccess = fileAccess === 'read' ? 'readStream' : 'writeStream';
  const settings = plan.tuning(layout, survey.targetOf(0).isStream);
  if (survey.isInOrder) settings.filesAtOnce = 1;

  const taskOf = ({ content, start, length, position, seed }: Piece, index: number): Task => {
    const { path, descriptor, isStream } = survey.targetOf(index);
    return {
      access: isStream ? streamAccess : fileAccess,
      path,
      descriptor,
      replace: placing.replace,
      content,
      key: keyOf(content.format.period ? undefined : seed),
      start,
      length,
      position: isStream ? 0 : position,
    };
  };

  for (let next = 0; next < layout.count; ) {
    const [first, pieces, tasks]: [number, Piece[], Task[]] = [next, [], []];
    // Some contents take a millisecond to fit, and the event loop must not wait for a thousand.
    const slicer = new TimeSlicer();
    for (let bytes = 0; next < layout.count && bytes < MOST_BYTES && next < first + mostFiles; ) {
      const piece = layout.piece(next);
      pieces.push(piece);
      tasks.push(taskOf(piece, next++));
      bytes += piece.length;
      if (pieces.length % 32 === 0 && slicer.isDue) break;
    }
    yield { first, isLast: next === layout.count, pieces, request: { tasks, settings } };
  }
}
