// One look at every name of a job, before anything is written or read.
import { existsSync, opendirSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { throwIfAborted } from '../errors';
import type { Layout } from '../plan/layout';
import { NUMBER_MARK } from '../plan/names';
import { attempt, statfs, succeeds } from '../system/fs';
import { anchor, workingFolder } from '../system/paths';
import { TimeSlicer } from '../system/wait';
import type { Target } from './inspect';

/** Above this, listing a folder is quicker than asking for each name. */
const MOST_ASKED_SINGLY = 64;

/** The files of a job that lie in one folder, from `first` to before `end`. */
export interface Group {
  first: number;
  end: number;
}

export interface Survey {
  targetOf(index: number): Target;
  /** Whether any of the names is a file already. */
  hasOldFiles: boolean;
  /** Set where files must be written one at a time. */
  isInOrder?: boolean;
}

export interface Surveyor {
  inspect(name: string): Target;
  /** Sees each target that was inspected. */
  visit?(target: Target, index: number, group: Group): Promise<void>;
  /** Sees a group under a missing folder that the last target was under too. */
  passOver?(group: Group, newFolders: number): void;
  /** Whether a regular file that a listing shows needs no closer look.  */
  trustsRegularFiles: boolean;
  signal?: AbortSignal;
}

/**
 * The first file, and those whose names the folder may hold; undefined for each of its other
 * entries. Letter case is ignored, as some file systems do.
 */
function* indexesToInspect(
  layout: Layout,
  { first, end }: Group,
  trustsRegularFiles: boolean,
): Generator<number | undefined> {
  yield first;
  const folder = dirname(layout.nameOf(first));
  if (end - first === 1 || !existsSync(folder)) return;
  const isLarge = end - first > MOST_ASKED_SINGLY;
  // A drop folder can be written, but not listed.
  const listing = isLarge && attempt(() => opendirSync(folder, { bufferSize: 1024 }));
  if (!listing) {
    for (let index = first + 1; index < end; index++) yield index;
    return;
  }
  const numberAt = basename(layout.template).indexOf(NUMBER_MARK);
  const digits = String(layout.count).length;
  const indexOf = (name: string): number | undefined => {
    const index = Number(name.slice(numberAt, numberAt + digits)) - 1;
    if (!(Number.isInteger(index) && index > first && index < end)) return undefined;
    return name.toLowerCase() === basename(layout.nameOf(index)).toLowerCase() ? index : undefined;
  };
  try {
    for (let entry = listing.readSync(); entry; entry = listing.readSync())
      yield trustsRegularFiles && entry.isFile() ? undefined : indexOf(entry.name);
  } finally {
    listing.closeSync();
  }
}

function outermostMissing(folder: string): string | undefined {
  if (folder === dirname(folder) || existsSync(folder)) return undefined;
  return outermostMissing(dirname(folder)) ?? folder;
}

function isWithin(path: string, folder: string): boolean {
  return (path + sep).startsWith(folder + sep);
}

/** How many folders lead to `folder` that do not lead to `before` too. */
function stepsApart(folder: string, before: string): number {
  return isWithin(before, folder) ? 0 : 1 + stepsApart(dirname(folder), before);
}

export async function survey(layout: Layout, surveyor: Surveyor): Promise<Survey> {
  const { signal, trustsRegularFiles } = surveyor;
  // The looks below hold the thread, so a volume that does not answer must be met here first.
  await succeeds(statfs(dirname(layout.template)));
  throwIfAborted(signal);
  const home = layout.isSet ? workingFolder() : undefined;
  const plainPath = (index: number): string => anchor(layout.nameOf(index), home);
  const slicer = new TimeSlicer(signal);
  // Only links and streams are remembered, so that ten million names take no memory.
  const unusual = new Map<number, Target>();
  let hasOldFiles = false;
  let [missing, before]: [string | undefined, string] = [undefined, ''];

  for (let first = 0; first < layout.count; first = layout.folderEnd(first)) {
    const group = { first, end: layout.folderEnd(first) };
    const folder = layout.isSet ? dirname(plainPath(first)) : '';
    const isKnownEmpty = missing !== undefined && isWithin(folder, missing);
    if (isKnownEmpty) surveyor.passOver?.(group, stepsApart(folder, before));
    else if (group.end < layout.count) missing = outermostMissing(folder);
    before = folder;
    for (const index of isKnownEmpty
      ? [undefined]
      : indexesToInspect(layout, group, trustsRegularFiles)) {
      if (layout.isSet && slicer.isDue) await slicer.pause();
      if (index === undefined) continue;
      const target = surveyor.inspect(layout.nameOf(index));
      await surveyor.visit?.(target, index, group);
      hasOldFiles ||= target.old !== undefined;
      if (index === 0 || target.isStream || target.path !== plainPath(index))
        unusual.set(index, target);
    }
  }
  return {
    hasOldFiles,
    targetOf: (index) => unusual.get(index) ?? { path: plainPath(index), isStream: false },
  };
}
