// Inspects the names of a job once, before anything is written or read.
import { existsSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { type FileList, type IndexRange, rangesByFolder } from '../plan/files';
import { type Names, NUMBER_MARK } from '../plan/names';
import { listFolder } from '../system/listing';
import { absolutePath, workingFolder } from '../system/paths';
import type { TimeSlicer } from '../system/wait';
import type { Target } from './inspect';

/**
 * For more files than this in one folder, listing the folder is quicker than a stat of each name.
 */
const MOST_ASKED_SINGLY = 64;
/** A folder of a tree rarely holds other files, so listing it pays sooner. */
const MOST_ASKED_IN_A_TREE = 4;
/** If a folder turns out to hold this many entries for each file, a stat of each name is quicker. */
const MOST_ENTRIES_FOR_A_FILE = 32;

/** The targets of a job's files: their absolute paths, and which of them are streams. */
export class Targets {
  /**
   * Only links and streams are stored. All other paths are computed, so a large set takes no
   * memory.
   */
  private readonly unusual = new Map<number, Target>();
  private readonly home: string | undefined;

  constructor(private readonly files: FileList) {
    this.home = files.isSet ? workingFolder() : undefined;
  }

  at(index: number): Target {
    return this.unusual.get(index) ?? { path: this.plainPathOf(index), isStream: false };
  }

  /** The same as `at(index).refusal`, but faster, because it does not compute the path. */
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

/**
 * Receives the names that a survey finds. A `group` is the files of a job that lie in one folder.
 */
export interface Surveyor {
  inspect(name: string): Target;
  /** Called with each target that was inspected. */
  visit?(target: Target, index: number, group: IndexRange): Promise<void>;
  /**
   * Called for a group that was skipped, because it lies under a folder that is known to be
   * missing.
   */
  passOver?(group: IndexRange, newFolders: number): void;
  /** If true, a name that the folder's listing shows to be a regular file is not inspected. */
  trustsRegularFiles: boolean;
}

/**
 * Returns the index of the group's file that has this name, if there is one. Letter case is
 * ignored, because some file systems ignore it.
 */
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
 * Yields the files of a group that need inspecting: the first, and any that may already exist. It
 * yields undefined for each other entry of the folder, so that the caller can pause.
 */
function* indexesToInspect(
  pattern: string,
  { names, mayExist }: FileList,
  group: IndexRange,
  trustsRegularFiles: boolean,
): Generator<number | undefined> {
  const { first, end } = group;
  yield first;
  if (mayExist) {
    for (let index = first + 1; index < end; index++) if (mayExist(index)) yield index;
    return;
  }
  const folder = dirname(names.nameOf(first));
  if (end - first === 1 || !existsSync(folder)) return;
  const isOneOfManyFolders = names.folderEnd(0) < names.count;
  const isLarge = end - first > (isOneOfManyFolders ? MOST_ASKED_IN_A_TREE : MOST_ASKED_SINGLY);
  // A folder may be writable but not readable. Each name is then inspected by itself.
  const listing = isLarge ? listFolder(folder) : undefined;
  const isListed = new Uint8Array(end - first);
  let entriesLeft = (end - first) * MOST_ENTRIES_FOR_A_FILE;
  for (const entry of listing ?? []) {
    if (--entriesLeft === 0) break;
    const isTrusted = trustsRegularFiles && entry.isFile();
    const index = isTrusted ? undefined : indexNamed(entry.name, pattern, names, group);
    if (index !== undefined) isListed[index - first] = 1;
    yield index;
  }
  if (listing && entriesLeft > 0) return;
  for (let index = first + 1; index < end; index++) if (!isListed[index - first]) yield index;
}

function outermostMissing(folder: string): string | undefined {
  if (folder === dirname(folder) || existsSync(folder)) return undefined;
  return outermostMissing(dirname(folder)) ?? folder;
}

function isWithin(path: string, folder: string): boolean {
  return (path + sep).startsWith(folder + sep);
}

/** Counts the folders on the path to `folder` that are not on the path to `previous`. */
function stepsApart(folder: string, previous: string): number {
  return isWithin(previous, folder) ? 0 : 1 + stepsApart(dirname(folder), previous);
}

/** Passes the names in `range` to the surveyor. `pattern` is the path as it was typed. */
export async function survey(
  pattern: string,
  files: FileList,
  range: IndexRange,
  surveyor: Surveyor,
  slicer: TimeSlicer,
): Promise<Targets> {
  const { names, isSet } = files;
  const targets = new Targets(files);
  let missingFolder: string | undefined;
  let previousFolder = '';

  for (const group of rangesByFolder(names, range)) {
    const folder = isSet ? dirname(targets.plainPathOf(group.first)) : '';
    if (missingFolder !== undefined && isWithin(folder, missingFolder)) {
      surveyor.passOver?.(group, stepsApart(folder, previousFolder));
      if (slicer.isDue) await slicer.pause();
    } else {
      if (group.end < range.end) missingFolder = outermostMissing(folder);
      for (const index of indexesToInspect(pattern, files, group, surveyor.trustsRegularFiles)) {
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
