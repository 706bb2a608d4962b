// Gives an open file its content: as a hole, as reserved space, or by writing.
import { succeeds } from '../../system/fs';
import { isWindows } from '../../system/paths';
import { markSparse } from '../../system/programs';
import type { Allocation, Io } from '../../types';
import type { Task } from '../engine';
import type { File } from './file';
import { ALIGNMENT } from './handle';
import type { Workspace } from './workspace';
import { WriteBehind } from './write-behind';
import { writeRange } from './write-range';

const VOLUMES_WITH_HOLES = ['ext', 'xfs', 'btrfs', 'overlay'];

// Node has no fallocate. Setting the length makes a hole on Linux, and reserves on Windows.
async function zeroWithoutWriting(
  { request }: Workspace,
  task: Task,
  file: File,
): Promise<Allocation | undefined> {
  const wantsHole = request.settings.allocation === 'sparse';
  const isPart = task.access === 'part';
  if (!wantsHole && (!isWindows || isPart)) return undefined;
  if (isPart && (await file.status()).blocks > 0) return undefined; // old bytes may be in the way
  // Parts all set the full length, so that none can shorten what another made.
  const length = isPart ? task.content.size : task.length;
  await file.resize(length);
  if ((await file.status()).blocks * 512 >= length) return 'reserved';
  return wantsHole ? 'sparse' : undefined;
}

async function write(workspace: Workspace, task: Task, file: File): Promise<Io> {
  const { io, bufferSize, dirtyLimit, jobBytes, rate, sync } = workspace.request.settings;
  const volume = task.length > bufferSize ? await file.volumeType() : '';
  // The file system's size limit shows now. Without holes, this would write the file twice.
  const takesLengthFirst = task.access === 'atomic' && VOLUMES_WITH_HOLES.includes(volume);
  if (takesLengthFirst) await file.resize(task.length);
  // Otherwise NTFS would write zeros to all that lies before a late part.
  if (isWindows && task.position > (await file.status()).size) {
    await markSparse(task.path);
  }
  const outgrowsCache = task.length > dirtyLimit && volume !== 'memory';
  const wantsDirect = io === 'auto' ? outgrowsCache && rate === 0 : io === 'direct';
  const isDirect = wantsDirect && bufferSize % ALIGNMENT === 0 && (await file.goDirect(true));
  const end = task.position + task.length;
  const isWholeJob = task.length === jobBytes;
  // The cache is quicker than any disk, so it takes as much of the end as the limit allows.
  if (io === 'auto' && isWholeJob && !sync) file.directEnd = end - dirtyLimit + 2 * bufferSize;
  const writeBehind = outgrowsCache
    ? new WriteBehind(file, dirtyLimit, isWholeJob ? end : Infinity)
    : undefined;
  try {
    await writeRange(workspace, task, writeBehind ?? file, {
      alignment: isDirect ? ALIGNMENT : 1,
      // Two writes to the cache would only wait for each other.
      overlapsBefore: isDirect && takesLengthFirst && rate === 0 ? file.directEnd : 0,
    });
  } finally {
    await writeBehind?.settle();
  }
  return file.directBytes * 2 >= task.length ? 'direct' : 'buffered';
}

export async function fillFile(
  workspace: Workspace,
  task: Task,
  file: File,
): Promise<{ io: Io; allocation: Allocation }> {
  const { control, request } = workspace;
  const wanted = request.settings.allocation;
  if (task.length === 0) return { io: 'none', allocation: wanted };
  const bytesBefore = control.bytes;
  try {
    const allocation = wanted !== 'written' && (await zeroWithoutWriting(workspace, task, file));
    if (!allocation) return { io: await write(workspace, task, file), allocation: 'written' };
    control.bytes += task.length;
    return { io: 'none', allocation };
  } catch (error) {
    if (task.access === 'inPlace') await succeeds(file.resize(control.bytes - bytesBefore));
    throw error;
  }
}
