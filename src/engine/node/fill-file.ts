// Fills an open file with its content: by leaving a hole, by reserving space, or by writing.
import { codeOf, failureOf } from '../../system/failure';
import { succeeds } from '../../system/fs';
import { isWindows } from '../../system/paths';
import { markSparse, punchHole } from '../../system/programs';
import type { Allocation, Io } from '../../types';
import type { Settings, Task } from '../engine';
import { AutoIo } from './auto-io';
import type { File } from './file';
import { ALIGNMENT } from './handle';
import { IoPolicy } from './io-policy';
import type { Workspace } from './workspace';
import { WriteBehind } from './write-behind';
import { writeRange } from './write-range';

const VOLUMES_WITH_HOLES = ['ext', 'xfs', 'btrfs', 'overlay'];
/** native/pipeline/write_range.cc has the same two limits, with their reasons. */
const SHORTEST_TRIED = 16 << 20;
const SHORTEST_DIRECT_IN_A_SET = 1 << 20;

/** Resolves to false if the mount refuses a new length, as rclone does, or ignores it. */
async function tryResize(file: File, length: number): Promise<boolean> {
  try {
    await file.resize(length);
  } catch (error) {
    // Any other problem makes a write fail too.
    if (['EFBIG', 'ENOSPC', 'EDQUOT'].includes(codeOf(failureOf(error)))) throw error;
    return false;
  }
  return (await file.status()).size === length;
}

// Tries to provide zeros without writing them. Node has no fallocate, but setting the file's length
// makes a hole on Linux, and reserves space on Windows.
async function zeroWithoutWriting(
  { request }: Workspace,
  task: Task,
  file: File,
): Promise<Allocation | undefined> {
  const wantsHole = request.settings.allocation === 'sparse';
  const isPart = task.access === 'part';
  if (!wantsHole && (!isWindows || isPart)) return undefined;
  // Old bytes have to be overwritten. A part may find some, and so may a file in place, if its
  // mount has ignored the truncation.
  if (task.access !== 'atomic' && (await file.status()).blocks > 0) return undefined;
  // Every --part sets the length of the whole file, so that none cuts off what another has written.
  const length = isPart ? task.content.size : task.length;
  if (!(await tryResize(file, length))) return undefined;
  // An SMB client only guesses the blocks. Punching a hole marks the file as sparse on the server.
  const isOnSmb = wantsHole && file.volumeType() === 'smb';
  if (isOnSmb && (await punchHole(file.fd, task.position, task.length))) return 'sparse';
  if ((await file.status()).blocks * 512 >= length) return 'reserved';
  return wantsHole ? 'sparse' : undefined;
}

function mayGoDirect(settings: Settings, { length }: Task): boolean {
  const { io, bufferSize, jobBytes, dirtyLimit, rate, stepBytes } = settings;
  if (bufferSize % ALIGNMENT !== 0 || stepBytes > 0) return false;
  if (io !== 'auto') return io === 'direct';
  return (
    rate === 0 && length >= (jobBytes > dirtyLimit ? SHORTEST_DIRECT_IN_A_SET : SHORTEST_TRIED)
  );
}

function ioPolicyFor(settings: Settings, task: Task, isReplacement: boolean): IoPolicy | undefined {
  const { io, sync, onServer, jobBytes, dirtyLimit } = settings;
  if (io !== 'auto' || task.length < SHORTEST_TRIED) return undefined;
  // A job that has to wait for the device anyway gains nothing from the cache, so it starts direct.
  const waitsForDevice = sync || onServer || isReplacement;
  const cacheRoom = waitsForDevice || task.length < jobBytes ? 0 : dirtyLimit;
  return new IoPolicy(waitsForDevice || jobBytes > dirtyLimit, task.length, cacheRoom);
}

async function write(
  workspace: Workspace,
  task: Task,
  file: File,
  isReplacement: boolean,
): Promise<Io> {
  const { settings } = workspace.request;
  const { bufferSize, dirtyLimit, jobBytes, rate } = settings;
  if (settings.mayNeedOrder) {
    // Direct I/O would need a second descriptor, and a flush would end the upload. FUSE itself
    // limits the dirty pages.
    await writeRange(workspace, task, file);
    return 'buffered';
  }
  const volume = task.length > bufferSize ? file.volumeType() : '';
  // Setting the length first reveals at once if the file system's size limit is too low. A file
  // system without holes would write zeros for it, so there the length is not set.
  const takesLengthFirst = task.access === 'atomic' && VOLUMES_WITH_HOLES.includes(volume);
  if (takesLengthFirst) await file.resize(task.length);
  // A slice that starts past the file's end needs a sparse file. NTFS would otherwise write zeros
  // up to its start.
  if (isWindows && task.position > (await file.status()).size) {
    await markSparse(task.path);
  }
  const isDirect = mayGoDirect(settings, task) && (await file.goDirect(true));
  const end = task.length === jobBytes ? task.position + task.length : Infinity;
  const outgrowsCache = task.length > dirtyLimit && volume !== 'memory';
  const writeBehind = outgrowsCache ? new WriteBehind(file, dirtyLimit, end) : undefined;
  const sink = writeBehind ?? file;
  const policy = isDirect && ioPolicyFor(settings, task, isReplacement);
  const auto = policy ? new AutoIo(file, sink, policy) : undefined;
  // Only direct writes overlap. Two buffered writes to one file would wait for each other.
  const mayOverlap = (): boolean =>
    takesLengthFirst && rate === 0 && (auto?.mayOverlap ?? file.isDirect);
  try {
    await writeRange(workspace, task, auto ?? sink, {
      alignment: isDirect ? ALIGNMENT : 1,
      mayOverlap,
    });
  } finally {
    await writeBehind?.settle();
  }
  // XFS reserves space past the end of a growing file, and may keep it. Setting the length frees it.
  if (volume === 'xfs' && task.access === 'inPlace') await file.resize(task.length);
  return file.directBytes * 2 >= task.length ? 'direct' : 'buffered';
}

export async function fillFile(
  workspace: Workspace,
  task: Task,
  file: File,
  isReplacement: boolean,
): Promise<{ io: Io; allocation: Allocation }> {
  const { control, request } = workspace;
  const wanted = request.settings.allocation;
  if (task.length === 0) return { io: 'none', allocation: wanted };
  const bytesBefore = control.bytes;
  try {
    const allocation = wanted !== 'written' && (await zeroWithoutWriting(workspace, task, file));
    if (!allocation) {
      return { io: await write(workspace, task, file, isReplacement), allocation: 'written' };
    }
    control.bytes += task.length;
    return { io: 'none', allocation };
  } catch (error) {
    if (task.access === 'inPlace') await succeeds(file.resize(control.bytes - bytesBefore));
    throw error;
  }
}
