// Decides which files of a batch run side by side, by dividing them into groups. Each of the
// engine's threads takes one group at a time. docs/internals/tuning.md explains these sizes.
import { dirname } from 'node:path';
import type { Group, Settings, Task } from '../engine/engine';
import { isWindows } from '../system/paths';
import type { JobSettings } from './settings';

/** From this length on, one file has enough writes to keep a local disk busy by itself. */
const LARGE_FILE = 16 << 20;
/** Fewer small files than this are finished on a local disk before threads would help. */
const FEWEST_LOCAL_FILES = 16;
const LARGEST_LOCAL_GROUP = 64;
/** With several groups for each thread, the threads end at about the same time. */
const GROUPS_FOR_EACH_THREAD = 8;
/** On a local disk, the files of a group stay open until it is their turn to be named. */
const MOST_OPEN_FILES = 128;

/** A cancelled job must remove the files of a group one by one, which limits a folder's size. */
const LARGEST_FOLDER_GROUP = 256;
/** With fewer folders, several threads in each are faster than one thread for each. */
const FEWEST_FOLDER_GROUPS = 4;

type Range = Pick<Group, 'first' | 'end'>;

/** Divides a range wherever `belongTogether` is false for two neighbouring tasks. */
function splitRange(range: Range, belongTogether: (a: number, b: number) => boolean): Range[] {
  const pieces: Range[] = [];
  let { first } = range;
  for (let end = first + 1; end <= range.end; end++) {
    if (end < range.end && belongTogether(end - 1, end)) continue;
    pieces.push({ first, end });
    first = end;
  }
  return pieces;
}

function groupsOfSize(range: Range, size: number): Group[] {
  const groups: Group[] = [];
  for (let first = range.first; first < range.end; first += size) {
    groups.push({ first, end: Math.min(first + size, range.end), isNewFolder: false });
  }
  return groups;
}

function bytesOf(tasks: Task[], { first, end }: Range): number {
  return tasks.slice(first, end).reduce((sum, { length }) => sum + length, 0);
}

/** Large groups let each thread have a folder's lock, and a stretch of the disk, to itself. */
function localGroups(tasks: Task[], range: Range, settings: Settings): Group[] {
  const count = range.end - range.first;
  if (count < FEWEST_LOCAL_FILES && bytesOf(tasks, range) < LARGE_FILE) return [];
  const filesInProgress = Math.min(count / GROUPS_FOR_EACH_THREAD, MOST_OPEN_FILES);
  const size = Math.floor(filesInProgress / settings.mostFilesAtOnce);
  return groupsOfSize(range, Math.max(1, Math.min(size, LARGEST_LOCAL_GROUP)));
}

/** The kernel creates one file at a time in a folder, so each thread gets a folder if it can. */
function serverGroups(tasks: Task[], range: Range): Group[] {
  const folders = splitRange(range, (a, b) => dirname(tasks[a].path) === dirname(tasks[b].path));
  // On Windows a file stays open until it is named, so groups must be small there.
  if (isWindows || folders.length < FEWEST_FOLDER_GROUPS) return groupsOfSize(range, 1);
  return folders.flatMap((folder) => {
    const count = folder.end - folder.first;
    const isSmall = count <= LARGEST_FOLDER_GROUP && bytesOf(tasks, folder) <= LARGE_FILE;
    return groupsOfSize(folder, isSmall ? count : 1);
  });
}

/** Returns the groups of a batch. A stream is in none, and usually neither is a large file. */
export function groupTasks(tasks: Task[], settings: JobSettings): Group[] {
  if (settings.filesAtOnce === 1) return [];
  const mayBeGrouped = (index: number): boolean => {
    const { access, length } = tasks[index];
    return (
      access !== 'writeStream' &&
      access !== 'readStream' &&
      (length < LARGE_FILE || settings.groupsLargeFiles)
    );
  };
  const all = { first: 0, end: tasks.length };
  return splitRange(all, (a, b) => mayBeGrouped(a) && mayBeGrouped(b))
    .filter(({ first, end }) => end - first > 1)
    .flatMap((range) =>
      settings.onServer ? serverGroups(tasks, range) : localGroups(tasks, range, settings),
    );
}
