// Tasks and outcomes cross to the addon as a few arrays: reading an object's fields through N-API
// would cost more than writing a small file. native/binding/packing.cc is the other side.
import { toNamespacedPath } from 'node:path';
import type { Content } from '../../content/content';
import { keyBytes } from '../../content/key-stream';
import { temporaryStem } from '../../system/paths';
import type { Outcome, Task } from '../engine';

const ACCESSES = ['atomic', 'inPlace', 'part', 'read', 'writeStream', 'readStream'];
const IOS = ['none', 'direct', 'buffered', 'splice'] as const;
const ALLOCATIONS = ['written', 'reserved', 'sparse', 'cloned'] as const;
const TASK_NUMBERS = 7;
const OUTCOME_NUMBERS = 6;

export interface PackedTasks {
  /** Tasks in a row that share a content share its entry. */
  contents: Content[];
  /** Each ends in NUL. */
  paths: string;
  temporaryStem: string;
  keys: Uint8Array;
  numbers: Float64Array;
}

export function packTasks(tasks: Task[]): PackedTasks {
  const contents: Content[] = [];
  const numbers = new Float64Array(TASK_NUMBERS * tasks.length);
  let [paths, keys, at] = ['', '', 0];
  for (const task of tasks) {
    if (contents[contents.length - 1] !== task.content) contents.push(task.content);
    paths += `${toNamespacedPath(task.path)}\0`;
    keys += task.key;
    numbers[at++] = ACCESSES.indexOf(task.access);
    numbers[at++] = Number(task.replace);
    numbers[at++] = task.descriptor ?? -1;
    numbers[at++] = contents.length - 1;
    numbers[at++] = task.start;
    numbers[at++] = task.length;
    numbers[at++] = task.position;
  }
  return { contents, paths, temporaryStem: temporaryStem(), keys: keyBytes(keys), numbers };
}

export function unpackOutcomes(numbers: Float64Array): Outcome[] {
  const outcomes: Outcome[] = [];
  for (let at = 0; at < numbers.length; at += OUTCOME_NUMBERS) {
    outcomes.push({
      io: IOS[numbers[at]],
      allocation: ALLOCATIONS[numbers[at + 1]],
      seconds: numbers[at + 2],
      lost: numbers[at + 3],
      difference: numbers[at + 4] < 0 ? undefined : numbers[at + 4],
      fileLength: numbers[at + 5] < 0 ? undefined : numbers[at + 5],
    });
  }
  return outcomes;
}
