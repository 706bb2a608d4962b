// Hands a plan to an engine a few files at a time, so that memory stays flat for any count.
import { keyOf } from '../content/key-stream';
import type { Access, Request, Task } from '../engine/engine';
import type { Piece } from '../plan/layout';
import type { Plan } from '../plan/plan';
import type { Survey } from '../preflight/survey';

const MOST_FILES = 1024;
const MOST_BYTES = 1 << 30;

export interface Batch {
  isLast: boolean;
  pieces: Piece[];
  request: Omit<Request, 'holdLast'>;
}

export function* batchesOf(plan: Plan, survey: Survey, fileAccess: Access): Generator<Batch> {
  const { layout, placing } = plan;
  const streamAccess = fileAccess === 'read' ? 'readStream' : 'writeStream';
  const longest = layout.piece(0).length;
  const settings = plan.tuning(longest, survey.targetOf(0).isStream);
  const perBatch = Math.max(1, Math.min(MOST_FILES, Math.floor(MOST_BYTES / longest)));

  const taskOf = ({ content, start, length, position, seed }: Piece, index: number): Task => {
    const { path, descriptor, isStream } = survey.targetOf(index);
    return {
      access: isStream ? streamAccess : fileAccess,
      path,
      descriptor,
      replace: placing.replace,
      content,
      key: keyOf(seed),
      start,
      length,
      position: isStream ? 0 : position,
    };
  };

  for (let first = 0; first < layout.count; first += perBatch) {
    const length = Math.min(perBatch, layout.count - first);
    const pieces = Array.from({ length }, (_, i) => layout.piece(first + i));
    const tasks = pieces.map((piece, i) => taskOf(piece, first + i));
    yield { isLast: first + length === layout.count, pieces, request: { tasks, settings } };
  }
}
