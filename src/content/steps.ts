// Work on input files, written once and run either in the background or at once.
import { readFileSync, statSync } from 'node:fs';
import { TimeSlicer } from '../system/wait';
import { LONGEST_SOURCE, readSource } from './source';

/** Yields a path to get that file's bytes, or nothing to let other work run. */
export type Steps<Result> = Generator<string | undefined, Result, Buffer>;

export function isSteps<Result extends object>(
  work: Result | Steps<Result>,
): work is Steps<Result> {
  return 'next' in work;
}

export function* readFile(path: string): Steps<Buffer> {
  return yield path;
}

/** Asking the clock costs more than one turn of a tight loop, so such a loop yields only this often. */
const TURNS_BETWEEN_YIELDS = 1024;
let turns = 0;

/** For a loop whose length depends on the input: `if (isTimeToYield()) yield;` */
export function isTimeToYield(): boolean {
  turns = (turns + 1) % TURNS_BETWEEN_YIELDS;
  return turns === 0;
}

/** `firstStep` is where the steps stand, if they have been started. */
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

/** Runs the steps at once up to their first file, so that a fault before that throws at once. */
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

/** Gives undefined for an input that cannot be read twice, such as a pipe. */
export function runStepsNow<Result>(steps: Steps<Result>): Result | undefined {
  let step = steps.next();
  while (!step.done) {
    const path = step.value;
    if (path !== undefined && !canReadTwice(path)) return undefined;
    step = path === undefined ? steps.next() : steps.next(readFileSync(path));
  }
  return step.value;
}

/** For steps that are known to ask for no file. */
export function runWithoutFiles<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}
