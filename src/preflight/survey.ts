// One look at every name of a job, before anything is written or read.
import { existsSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import type { FileList, IndexRange } from '../plan/files';
import { type Names, NUMBER_MARK } from '../plan/names';
import { openFolder, statfs, succeeds } from '../system/fs';
import { absolutePath, workingFolder } from '../system/paths';
import type { TimeSlicer } from '../system/wait';
import type { Target } from './inspect';

/** Above this, listing a folder is quicker than asking for each name. */
const MOST_ASKED_SINGLY = 64;

/** Where each file of a job really is. */
export class Targets {
  /** Only links and streams are remembered, so that ten million names take no memory. */
  private readonly unusual = new Map<number, Target>();
  private readonly home: string | undefined;

  constructor(private readonly files: FileList) {
    this.home = files.isSet ? workingFolder() : undefined;
  }

  at(index: number): Target {
    return this.unusual.get(index) ?? { path: this.plainPathOf(index), isStream: false };
  }

  /** Cheaper than `at`, which works out the path. */
  refusalAt(index: number): string | undefined {
    return this.unusual.get(index)?.refusal;
  }

  plainPathOf(index: number): string {
    return absolutePath(this.files.names.nameOf(index), this.home);
  }

  note(index: number, target: Target): void {
    const isFile = !target.isStream && target.refusal === undefined;
    const isPlain = this.files.isSet && isFile && target.path === this.plainPathOf(index);
    if (!isPlain) this.unusual.set(index, target);
  }
}

/** A `group` is the files of a job that lie in one folder. */
export interface Surveyor {
  inspect(name: string): Target;
  /** Sees each target that was inspected. */
  visit?(target: Target, index: number, group: IndexRange): Promise<void>;
  /** Sees a group that needs no look, since it is under a missing folder like the one before. */
  passOver?(group: IndexRange, newFolders: number): void;
  /** Whether a regular file that a listing shows needs no closer look. */
  trustsRegularFiles: boolean;
}

/** The file of the group that may have this name. Letter case is ignored, as some volumes do. */
function indexNamed(
  name: string,
  pattern: string,
  names: Names,
  group: IndexRange,
): number | undefined {
  const numberAt = basename(pattern).indexOf(NUMBER_MARK);
  const index = Number(name.slice(numberAt, numberAt + String(names.count).length)) - 1;
  if (!(Number.isInteger(index) && index > group.first && index < group.end)) return undefined;
  return name.toLowerCase() === basename(names.nameOf(index)).toLowerCase() ? index : undefined;
}

/**
 * The group's first file, and those whose names its folder may hold. Each other entry of the
 * folder gives undefined, which lets the caller pause.
 */
function* indexesToInspect(
  pattern: string,
  names: Names,
  group: IndexRange,
  trustsRegularFiles: boolean,
): Generator<number | undefined> {
  const { first, end } = group;
  yield first;
  const folder = dirname(names.nameOf(first));
  if (end - first === 1 || !existsSync(folder)) return;
  const isLarge = end - first > MOST_ASKED_SINGLY;
  // A drop folder can be written, but not listed.
  const listing = isLarge && openFolder(folder);
  if (!listing) {
    for (let index = first + 1; index < end; index++) yield index;
    return;
  }
  try {
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
      const isTrusted = trustsRegularFiles && entry.isFile();
      yield isTrusted ? undefined : indexNamed(entry.name, pattern, names, group);
    }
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

/** How many folders lead to `folder` that do not lead to `previous` too. */
function stepsApart(folder: string, previous: string): number {
  return isWithin(previous, folder) ? 0 : 1 + stepsApart(dirname(folder), previous);
}

export function* groupsOf(names: Names, range: IndexRange): Generator<IndexRange> {
  for (let first = range.first; first < range.end; ) {
    const end = Math.min(names.folderEnd(first), range.end);
    yield { first, end };
    first = end;
  }
}

/** `pattern` is the path as it was typed. */
export async function survey(
  pattern: string,
  files: FileList,
  range: IndexRange,
  surveyor: Surveyor,
  slicer: TimeSlicer,
): Promise<Targets> {
  const { names, isSet } = files;
  // The looks below hold the thread, so a volume that does not answer must be met here first.
  await succeeds(statfs(dirname(pattern)));
  slicer.throwIfAborted();
  const targets = new Targets(files);
  let missingFolder: string | undefined;
  let previousFolder = '';

  for (const group of groupsOf(names, range)) {
    const folder = isSet ? dirname(targets.plainPathOf(group.first)) : '';
    if (missingFolder !== undefined && isWithin(folder, missingFolder)) {
      surveyor.passOver?.(group, stepsApart(folder, previousFolder));
      if (slicer.isDue) await slicer.pause();
    } else {
      if (group.end < range.end) missingFolder = outermostMissing(folder);
      for (const index of indexesToInspect(pattern, names, group, surveyor.trustsRegularFiles)) {
        if (isSet && slicer.isDue) await slicer.pause();
        if (index === undefined) continue;
        const target = surveyor.inspect(names.nameOf(index));
        await surveyor.visit?.(target, index, group);
        targets.note(index, target);
      }
    }
    previousFolder = folder;
  }
  return targets;
}
