// Finds the jobs that make a given file, in a time that does not grow with the number of jobs.
//
// A pattern such as `t/{dir}/f{n}.bin` is fixed texts with digits between them. The index is a tree
// of those texts, here `t/`, `/f` and `.bin`, and a path is looked up text by text.
import { resolve } from 'node:path';
import { FOLDER_MARK, type Names, NUMBER_MARK } from '../plan/names';
import { isWindows } from '../system/paths';

const DIGIT = /\d/;
/** {dir} may stand for several folders. */
const WITHIN_MARK = /[\d/\\]/;

export interface NamedJob {
  /** The path with any {n} and {dir} still in it. */
  path: string;
  names: Names;
  place: string;
}

interface Branch {
  /** The jobs whose pattern ends with this text. */
  jobs: NamedJob[];
  next: Map<string, Branch>;
}

/** Returns the same text for all spellings of a path, as far as that needs no look at the disk. */
export function nameKeyOf(path: string): string {
  return isWindows ? resolve(path).toLowerCase() : resolve(path);
}

function fixedTextsOf({ path, names }: NamedJob): string[] {
  const first = names.nameOf(0);
  if (names.count === 1) return [nameKeyOf(first)];
  // The working folder may have a mark in its own name, so the marks are replaced first.
  const marked = path.replaceAll(NUMBER_MARK, '\0');
  const isTree = !first.includes(FOLDER_MARK);
  return nameKeyOf(isTree ? marked.replaceAll(FOLDER_MARK, '\0') : marked).split('\0');
}

function makes({ names }: NamedJob, key: string, lastText: string): boolean {
  if (names.count === 1) return true;
  // The last mark of a set is always {n}.
  const numberEnd = key.length - lastText.length;
  const number = Number(key.slice(numberEnd - String(names.count).length, numberEnd));
  const isInSet = Number.isInteger(number) && number >= 1 && number <= names.count;
  return isInSet && nameKeyOf(names.nameOf(number - 1)) === key;
}

function* jobsBelow(branch: Branch, key: string, start: number): Generator<NamedJob> {
  for (let end = start; end <= key.length; end++) {
    if (end < key.length && !DIGIT.test(key[end])) continue;
    const text = key.slice(start, end);
    const next = branch.next.get(text);
    if (!next) continue;
    if (end === key.length) yield* next.jobs.filter((job) => makes(job, key, text));
    for (let last = end; last < key.length && WITHIN_MARK.test(key[last]); last++) {
      yield* jobsBelow(next, key, last + 1);
    }
  }
}

export class NameIndex {
  private readonly top: Branch = { jobs: [], next: new Map() };

  constructor(readonly jobs: NamedJob[]) {
    for (const job of jobs) {
      let branch = this.top;
      for (const text of fixedTextsOf(job)) {
        const next = branch.next.get(text) ?? { jobs: [], next: new Map() };
        branch.next.set(text, next);
        branch = next;
      }
      branch.jobs.push(job);
    }
  }

  /** Returns a job that makes this file. `except` does not count. */
  makerOf(path: string, except?: NamedJob): NamedJob | undefined {
    for (const job of jobsBelow(this.top, nameKeyOf(path), 0)) if (job !== except) return job;
    return undefined;
  }
}
