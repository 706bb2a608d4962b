// One look at every name of a job, before anything is written or read.
import { existsSync, promises } from 'node:fs';
import { basename, dirname } from 'node:path';
import { throwIfAborted } from '../errors';
import { type Layout, NUMBER_MARK } from '../plan/layout';
import { statfs, succeeds } from '../system/fs';
import { anchor, workingFolder } from '../system/paths';
import type { Target } from './inspect';

/** Above this, listing the folder is quicker than asking for each name. */
const MOST_ASKED_SINGLY = 64;

export interface Survey {
  targetOf(index: number): Target;
}

export interface Surveyor {
  inspect(name: string): Target;
  /** Sees each target that was inspected. */
  visit?(target: Target, index: number): Promise<void>;
  /** Whether a regular file that a listing shows needs no closer look.  */
  trustsRegularFiles: boolean;
  signal?: AbortSignal;
}

export function sharesOneFolder(layout: Layout): boolean {
  return !layout.isSet || !dirname(layout.template).includes(NUMBER_MARK);
}

async function* everyIndex(layout: Layout): AsyncGenerator<number> {
  for (let index = 0; index < layout.count; index++) yield index;
}

// The first piece, and those whose names the folder may hold. Letter case is ignored, as some file
// systems do.
async function* listedIndexes(layout: Layout, surveyor: Surveyor): AsyncGenerator<number> {
  yield 0;
  const folder = dirname(anchor(layout.template));
  const listing = await promises.opendir(folder, { bufferSize: 1024 }).catch(() => undefined);
  if (!listing) {
    if (existsSync(folder)) yield* everyIndex(layout); // it can be written, but not listed
    return;
  }
  const numberAt = basename(layout.template).indexOf(NUMBER_MARK);
  const digits = String(layout.count).length;
  for await (const entry of listing) {
    if (surveyor.trustsRegularFiles && entry.isFile()) continue;
    const index = Number(entry.name.slice(numberAt, numberAt + digits)) - 1;
    if (!(Number.isInteger(index) && index >= 1 && index < layout.count)) continue;
    const name = basename(layout.piece(index).path);
    if (entry.name.toLowerCase() === name.toLowerCase()) yield index;
  }
}

export async function survey(layout: Layout, surveyor: Surveyor): Promise<Survey> {
  // The looks below hold the thread, so a volume that does not answer must be met here first.
  await succeeds(statfs(dirname(layout.template)));
  const folder = layout.isSet ? workingFolder() : undefined;
  const plainPath = (index: number): string => anchor(layout.piece(index).path, folder);
  const indexes =
    layout.count > MOST_ASKED_SINGLY && sharesOneFolder(layout)
      ? listedIndexes(layout, surveyor)
      : everyIndex(layout);

  // Only links and streams are remembered, so that ten million names take no memory.
  const unusual = new Map<number, Target>();
  for await (const index of indexes) {
    throwIfAborted(surveyor.signal);
    const target = surveyor.inspect(layout.piece(index).path);
    await surveyor.visit?.(target, index);
    if (index === 0 || target.isStream || target.path !== plainPath(index))
      unusual.set(index, target);
  }
  return { targetOf: (index) => unusual.get(index) ?? { path: plainPath(index), isStream: false } };
}
