// Creates the folders that a batch needs before it runs. For --sync, it afterwards flushes what the
// engines do not: those folders, and descriptors such as standard output.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Group } from '../engine/engine';
import type { MadeFolders } from '../engine/made-folders';
import { appendNote } from '../errors';
import { type IndexRange, rangesByFolder } from '../plan/files';
import type { Work } from '../preflight/preflight';
import { explaining } from '../system/failure';
import { close, fstat, fsync, hasCode, open } from '../system/fs';
import { isWindows } from '../system/paths';
import { flushVolumeOf } from '../system/programs';
import { TimeSlicer } from '../system/wait';
import type { Batch } from './batches';
import { NAME_NOT_DURABLE } from './failures';

/** Matches a path whose folder has an ordinary name, unlike those of `a/./f` and `a//f`. */
const IN_PLAINLY_NAMED_FOLDER = /\/(?!\.\.?\/)[^/]+\/[^/]+$/;

/** Flushes the folder that holds `entry`, so that the names in it survive a power cut. */
async function syncFolderOf(entry: string): Promise<void> {
  // Node cannot flush a folder on Windows. There, the engines flush each file after naming it.
  if (isWindows) return;
  let fd: number;
  try {
    fd = await open(dirname(entry), 'r');
  } catch (error) {
    // A folder without read permission cannot be opened, so its whole volume is flushed instead.
    if (hasCode(error, 'EACCES') && (await flushVolumeOf(entry))) return;
    throw error;
  }
  try {
    await fsync(fd);
  } catch (error) {
    if (!hasCode(error, 'EINVAL', 'ENOTSUP', 'ENOSYS')) throw error;
  } finally {
    await close(fd);
  }
}

/** Returns the batch's first `count` tasks as one range for each folder. A range starts with a file. */
function foldersOf({ files }: Work, batch: Batch, count: number): IndexRange[] {
  const folders: IndexRange[] = [];
  const whole = { first: batch.first, end: batch.first + count };
  for (const range of rangesByFolder(files.names, whole)) {
    let first = range.first - batch.first;
    const end = range.end - batch.first;
    while (first < end && batch.tasks[first].access === 'writeStream') first++;
    if (first < end) folders.push({ first, end });
  }
  return folders;
}

/** Whether the engine may fill a missing folder under a temporary name, which is faster on a server. */
function mayBeNewFolder(
  { plan, storage }: Work,
  batch: Batch,
  { first, end }: IndexRange,
): boolean {
  const { access, path } = batch.tasks[first];
  if (!storage.isServer || isWindows || access !== 'atomic') return false;
  // A bucket renames a folder by copying its files one by one.
  if (storage.kind === 'bucket') return false;
  const mayBeSharedWithOtherPart = plan.part && (first === 0 || end === batch.tasks.length);
  return !mayBeSharedWithOtherPart && IN_PLAINLY_NAMED_FOLDER.test(path);
}

/**
 * Creates the missing folders of a batch, except those that the engine will create itself. Returns
 * the groups, with `isNewFolder` set for those.
 */
export async function prepareFolders(
  work: Work,
  batch: Batch,
  groups: Group[],
  made: MadeFolders,
  signal: AbortSignal | undefined,
): Promise<Group[]> {
  const { placement, part } = work.plan;
  if (!placement.makesFolders) return groups;
  const groupAt = new Map(groups.map((group) => [group.first, { ...group }]));
  const slicer = new TimeSlicer(signal);
  for (const range of foldersOf(work, batch, batch.tasks.length)) {
    if (slicer.isDue) await slicer.pause();
    await explaining(batch.files[range.first].path, 'write', async () => {
      const { path } = batch.tasks[range.first];
      const folder = dirname(path);
      const group = groupAt.get(range.first);
      if (group?.end === range.end && mayBeNewFolder(work, batch, range)) {
        // If the job has just created the parent, that saves asking the server.
        group.isNewFolder = made.has(dirname(folder)) || !existsSync(folder);
      }
      const created = made.makeFor(group?.isNewFolder ? folder : path);
      // These folders are never removed if another --part of the set may be about to use them, or
      // if that could take another job's open file with it.
      if ((part && work.files.isSet) || work.storage.overlooksOpenFiles) made.keepAll();
      if (placement.sync) for (const each of created) await syncFolderOf(each);
    });
  }
  return [...groupAt.values()];
}

/** Makes the names of the batch's first `count` files durable. */
export async function syncFolders(
  work: Work,
  batch: Batch,
  groups: Group[],
  count: number,
): Promise<void> {
  const newFolders = new Set(groups.filter((group) => group.isNewFolder).map(({ first }) => first));
  for (const { first } of foldersOf(work, batch, count)) {
    const { path } = batch.tasks[first];
    try {
      await explaining(batch.files[first].path, 'write', async () => {
        await syncFolderOf(path);
        if (newFolders.has(first)) await syncFolderOf(dirname(path));
      });
    } catch (error) {
      if (error instanceof Error) appendNote(error, NAME_NOT_DURABLE);
      throw error;
    }
  }
}

/** Resolves to those descriptors of the batch's first `count` files that it could flush. */
export async function syncDescriptors(batch: Batch, count: number): Promise<number[]> {
  const flushed: number[] = [];
  for (const [place, { descriptor }] of batch.tasks.slice(0, count).entries()) {
    if (descriptor === undefined) continue;
    await explaining(batch.files[place].path, 'write', async () => {
      if (!(await fstat(descriptor)).isFile()) return;
      await fsync(descriptor);
      flushed.push(descriptor);
    });
  }
  return flushed;
}
