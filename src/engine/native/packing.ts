// Packs tasks into a few flat arrays for the addon, and unpacks its outcomes. Reading an object for
// each task through N-API would take longer than writing a small file. The C++ side of this is
// native/binding/packing.cc.
import { toNamespacedPath } from 'node:path';
import type { Content } from '../../content/content';
import { keyBytes } from '../../content/key-stream';
import type { Outcome, ReadFault, Report, Task } from '../engine';

const ACCESSES = ['atomic', 'inPlace', 'part', 'read', 'writeStream', 'readStream'];
const IOS = ['none', 'direct', 'buffered', 'splice'] as const;
const ALLOCATIONS = ['written', 'reserved', 'sparse', 'cloned'] as const;

/** The index of each field among the numbers of one task, and of one outcome. */
const TASK = { access: 0, replace: 1, descriptor: 2, content: 3, start: 4, length: 5, position: 6 };
const OUTCOME = { io: 0, allocation: 1, seconds: 2, lost: 3, difference: 4, fileLength: 5 };
const TASK_SLOTS = Object.keys(TASK).length;
const OUTCOME_SLOTS = Object.keys(OUTCOME).length;
const ABSENT = -1;

export interface PackedTasks {
  /** Consecutive tasks with the same content share one entry here. */
  contents: Content[];
  /** The paths of all tasks, each followed by a NUL character. */
  paths: string;
  keys: Uint8Array;
  numbers: Float64Array;
}

export interface PackedReport extends Pick<Report, 'failure' | 'leftovers'> {
  outcomes: Float64Array;
  faults: Array<ReadFault & { task: number }>;
}

export function packTasks(tasks: Task[]): PackedTasks {
  const contents: Content[] = [];
  const numbers = new Float64Array(TASK_SLOTS * tasks.length);
  let paths = '';
  let keys = '';
  let at = 0;
  for (const task of tasks) {
    if (contents.at(-1) !== task.content) contents.push(task.content);
    paths += `${toNamespacedPath(task.path)}\0`;
    keys += task.key;
    numbers[at + TASK.access] = ACCESSES.indexOf(task.access);
    numbers[at + TASK.replace] = Number(task.replace);
    numbers[at + TASK.descriptor] = task.descriptor ?? ABSENT;
    numbers[at + TASK.content] = contents.length - 1;
    numbers[at + TASK.start] = task.start;
    numbers[at + TASK.length] = task.length;
    numbers[at + TASK.position] = task.position;
    at += TASK_SLOTS;
  }
  return { contents, paths, keys: keyBytes(keys), numbers };
}

function unlessAbsent(number: number): number | undefined {
  return number === ABSENT ? undefined : number;
}

function unpackOutcomes(numbers: Float64Array): Outcome[] {
  const outcomes: Outcome[] = [];
  for (let at = 0; at < numbers.length; at += OUTCOME_SLOTS) {
    outcomes.push({
      io: IOS[numbers[at + OUTCOME.io]],
      allocation: ALLOCATIONS[numbers[at + OUTCOME.allocation]],
      seconds: numbers[at + OUTCOME.seconds],
      lost: numbers[at + OUTCOME.lost],
      difference: unlessAbsent(numbers[at + OUTCOME.difference]),
      fileLength: unlessAbsent(numbers[at + OUTCOME.fileLength]),
    });
  }
  return outcomes;
}

export function unpackReport(packed: PackedReport): Report {
  const outcomes = unpackOutcomes(packed.outcomes);
  for (const { task, ...fault } of packed.faults) {
    outcomes[task].faults ??= [];
    outcomes[task].faults.push(fault);
  }
  return { outcomes, failure: packed.failure, leftovers: packed.leftovers };
}
