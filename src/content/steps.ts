// Work on input files, written once and run either in the background or at once.
import { readFileSync, statSync } from 'node:fs';
import { yieldToEventLoop } from '../system/wait';
import { LONGEST_SOURCE, readSource } from './source';

/** Yields a path to get that file's bytes, or nothing to let other work run. */
export type Steps<Result> = Generator<string | undefined, Result, Buffer>;

export function isSteps<Result extends object>(
  work: Result | Steps<Result>,
): work is Steps<Result> {
  return Symbol.iterator in work;
}

export function* readFile(path: string): Steps<Buffer> {
  return yield path;
}

export async function runSteps<Result>(
  steps: Steps<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    if (step.value === undefined) {
      await yieldToEventLoop();
      step = steps.next();
    } else {
      step = steps.next(await readSource(step.value, signal));
    }
  }
  return step.value;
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
