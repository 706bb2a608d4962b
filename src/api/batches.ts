// Hands a plan to an engine a few files at a time, so that memory stays flat for any count.
import { dirname } from 'node:path';
import type { Access, Request, Task } from '../engine/engine';
import type { Piece } from '../plan/layout';
import type { Plan } from '../plan/plan';
import { keyOf } from '../plan/seed';
import { draftName, within } from '../system/paths';
import type { Survey } from '../target/survey';

const MOST_FILES = 1024;
const MOST_BYTES = 1 << 30;

export interface Batch {
  /** How many files come before it. */
  first: number;
  isLast: boolean;
  pieces: Piece[];
  request: Omit<Request, 'holdLast'>;
}

export interface Accesses {
  file: Access;
  stream: Access;
}

export function* batchesOf(plan: Plan, survey: Survey, accesses: Accesses): Generator<Batch> {
  const { layout, options } = plan;
  const content = { format: plan.content.format, size: plan.content.size };
  const longest = layout.piece(0).length;
  const settings = plan.tuning(longest, survey.targetOf(0).isStream);
  const perBatch = Math.max(1, Math.min(MOST_FILES, Math.floor(MOST_BYTES / longest)));
  const draft = draftName();

  const taskOf = ({ start, length, position, seed }: Piece, index: number): Task => {
    const target = survey.targetOf(index);
    return {
      access: target.isStream ? accesses.stream : accesses.file,
      path: target.path,
      draftPath: within(dirname(target.path), draft),
      descriptor: target.descriptor,
      replace: options.force === true,
      key: keyOf(seed),
      start,
      length,
      position: target.isStream ? 0 : position,
    };
  };

  for (let first = 0; first < layout.count; first += perBatch) {
    const length = Math.min(perBatch, layout.count - first);
    const pieces = Array.from({ length }, (_, i) => layout.piece(first + i));
    const tasks = pieces.map((piece, i) => taskOf(piece, first + i));
    const isLast = first + length === layout.count;
    yield { first, isLast, pieces, request: { content, tasks, settings } };
  }
}
