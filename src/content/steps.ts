// Steps are work that is written as a generator function, so that the same code can run
// asynchronously for a job, or synchronously when a stream is asked for its size. For example:
//
//   function* countBytes(path) {
//     const bytes = yield path;
//     return bytes.length;
//   }
import { readFileSync, statSync } from 'node:fs';
import { TimeSlicer } from '../system/wait';
import { LONGEST_SOURCE, readSource } from './source';

/** Yielding a path asks for that file's bytes. Yielding nothing lets the event loop run. */
export type Steps<Result> = Generator<string | undefined, Result, Buffer>;

export function isSteps<Result extends object>(
  work: Result | Steps<Result>,
): work is Steps<Result> {
  return 'next' in work;
}

export function* readFile(path: string): Steps<Buffer> {
  return yield path;
}

/** A tight loop yields only once in this many turns, because each yield reads the clock. */
const TURNS_BETWEEN_YIELDS = 1024;
let turns = 0;

/** Use this in any loop whose length depends on the input: `if (isTimeToYield()) yield;` */
export function isTimeToYield(): boolean {
  turns = (turns + 1) % TURNS_BETWEEN_YIELDS;
  return turns === 0;
}

/** Runs steps asynchronously. If they have been started already, `firstStep` is the last result. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  signal?: AbortSignal,
  firstStep = steps.next(),
): Promise<Result> {
  const slicer = new TimeSlicer(signal);
  let step = firstStep;
  while (!step.done) {
    if (slicer.isDue) await slicer.pause();
    step =
      step.value === undefined ? steps.next() : steps.next(await readSource(step.value, signal));
  }
  return step.value;
}

/**
 * Runs steps synchronously until they ask for a file, and asynchronously from then on. An error
 * that needs no file is therefore thrown at once.
 */
export function runStepsEagerly<Result>(
  steps: Steps<Result>,
  signal?: AbortSignal,
): Result | Promise<Result> {
  let step = steps.next();
  while (!step.done && step.value === undefined) step = steps.next();
  return step.done ? step.value : runSteps(steps, signal, step);
}

function canReadTwice(path: string): boolean {
  if (path === '-') return false;
  const found = statSync(path);
  return found.isFile() && found.size <= LONGEST_SOURCE;
}

/**
 * Runs steps synchronously. It gives up, and returns undefined, if they ask for an input that
 * cannot be read a second time, such as a pipe.
 */
export function runStepsNow<Result>(steps: Steps<Result>): Result | undefined {
  let step = steps.next();
  while (!step.done) {
    const path = step.value;
    if (path !== undefined && !canReadTwice(path)) return undefined;
    step = path === undefined ? steps.next() : steps.next(readFileSync(path));
  }
  return step.value;
}

/** Runs steps synchronously. They must not ask for a file. */
export function runWithoutFiles<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}
