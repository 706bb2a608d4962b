// A file that is being written under a temporary name, or in a temporary folder.
import { type BigIntStats, constants, unlinkSync } from 'node:fs';
import * as fs from '../../system/fs';
import { isWindows } from '../../system/paths';
import { flushVolumeOf } from '../../system/programs';
import { sleep } from '../../system/wait';
import type { Settings, Task } from '../engine';
import { inheritAttributes } from './attributes';
import { systemFailure } from './control';
import { File } from './file';
import { onLibuvPool } from './libuv-pool';

const LONGEST_PAUSE = 1024;
const CLOCK_TICK_MILLISECONDS = 20;
const { O_NOFOLLOW = 0, O_NONBLOCK = 0, O_RDONLY, O_WRONLY } = constants;
/** libuv's UV_FS_O_EXLOCK, which opens a file on Windows only if nobody else has it open. */
const EXCLUSIVELY = 0x10000000;

// Retries a call on Windows, where virus scanners and indexers keep new files open for a moment.
async function retryWhileBusy<T>(call: () => Promise<T>, pause = 1): Promise<T> {
  try {
    return await onLibuvPool(call);
  } catch (error) {
    if (!isWindows || !fs.hasCode(error, 'EBUSY', 'EPERM') || pause > LONGEST_PAUSE) throw error;
    await sleep(pause);
    return retryWhileBusy(call, pause * 2);
  }
}

// Whether the old file's metadata is certainly the same as before. Copying it again is slow,
// because that starts other programs.
function isSurelyUnchanged(
  before: BigIntStats | undefined,
  now: BigIntStats,
  seenAt: number,
): boolean {
  if (before?.ino !== now.ino || before.ctimeNs !== now.ctimeNs) return false;
  // If the last change was very recent, a second one in the same clock tick would leave the same
  // ctime.
  return before.ctimeMs < seenAt - CLOCK_TICK_MILLISECONDS;
}

/** The status has `bigint` fields, because file ids on Windows pass 2^53. */
function statusIfPresent(path: string): Promise<BigIntStats | undefined> {
  return fs.ifPresent(fs.stat(path, { bigint: true }));
}

export class TemporaryFile {
  /** Set if the temporary name could not be removed. */
  stays = false;
  /** The LOSSES flags for what could not be taken over from the old file. */
  lost = 0;
  private file?: File;
  private old?: BigIntStats;
  /** The time at which `old` was read. */
  private copiedAt = 0;
  /** Whether a file that this job created exists at `temporaryPath`. */
  private isNamed = false;
  private isWrittenBack = false;

  private readonly task: Task & { temporaryPath: string };

  constructor(
    task: Task,
    private readonly settings: Settings,
    temporaryPath: string,
    private readonly isInNewFolder: boolean,
  ) {
    this.task = { ...task, temporaryPath, replace: task.replace && settings.canRename };
  }

  get path(): string {
    return this.task.temporaryPath;
  }

  async create(): Promise<File> {
    const { path, temporaryPath, replace } = this.task;
    const mayHaveOldFile = replace && !this.isInNewFolder;
    this.copiedAt = Date.now();
    this.old = mayHaveOldFile ? await statusIfPresent(path) : undefined;
    // The flag is set before the call, because the process may exit while the file is being
    // created.
    this.isNamed = true;
    const fd = await fs
      .open(temporaryPath, 'wx', this.old ? 0o600 : 0o666)
      .catch((error: unknown) => {
        this.isNamed = false;
        throw error;
      });
    this.file = new File(fd);
    return this.file;
  }

  /**
   * Flushes the data of a file that replaces another. If the rename reached the disk first, a power
   * cut would leave zeros in place of the old file. As in the addon, this is done only on Linux.
   */
  async writeBackIfReplacing(file: File): Promise<void> {
    if (!this.old || this.isWrittenBack || process.platform !== 'linux') return;
    await file.flushData();
    this.isWrittenBack = true;
  }

  /**
   * Copies the old file's metadata. For a long file on Windows, it also tests now whether the old
   * file can be replaced, so that the writing is not wasted.
   */
  async inheritMetadata(file: File, isLong: boolean): Promise<void> {
    if (!this.old) return;
    await this.inheritFrom(this.old, file);
    if (!isWindows || !isLong) return;
    // This fails if any program has the old file open, which would make the rename fail too.
    await fs.close(await retryWhileBusy(() => fs.open(this.task.path, O_RDONLY | EXCLUSIVELY)));
  }

  get isReplacement(): boolean {
    return this.old !== undefined;
  }

  /** Returns the old file's present status, if its metadata may have changed since it was copied. */
  async changedOldFile(): Promise<BigIntStats | undefined> {
    // A client may cache attributes for a minute, but asks the server again when a file is opened.
    if (this.settings.onServer && this.old) {
      await fs.succeeds(fs.open(this.task.path, O_RDONLY | O_NONBLOCK).then(fs.close));
    }
    const current = this.task.replace ? await statusIfPresent(this.task.path) : undefined;
    if (!current?.isFile() || isSurelyUnchanged(this.old, current, this.copiedAt)) return undefined;
    return current;
  }

  async inheritFrom(old: BigIntStats, file: File): Promise<void> {
    this.old = old;
    const access = { mode: Number(old.mode), uid: Number(old.uid), gid: Number(old.gid) };
    this.lost = await inheritAttributes(this.task, access, file.fd, this.settings.hasAttributes);
  }

  /**
   * Opens the closed file again, to change its metadata. A bucket allows that only for reading, but
   * Windows flushes only a file that is open for writing, and a mode may forbid reading.
   */
  async reopen(): Promise<File> {
    const openFor = (access: number): Promise<number> =>
      fs.open(this.task.temporaryPath, access | O_NOFOLLOW | O_NONBLOCK);
    return new File(await openFor(isWindows ? O_WRONLY : O_RDONLY).catch(() => openFor(O_WRONLY)));
  }

  noteNamedWithFolder(): void {
    this.isNamed = false;
  }

  async publish(): Promise<void> {
    try {
      await this.takeName().catch(async (error: unknown) => {
        // XFS holds back space for data that is not on the disk yet. It gives that up by itself
        // when a write finds no room, but not when a new name does.
        if (!fs.hasCode(error, 'ENOSPC') || !(await flushVolumeOf(this.path))) throw error;
        await this.takeName();
      });
    } catch (error) {
      throw Object.assign(fs.errorFields(error), { syscall: 'rename' });
    }
  }

  /** Removes the temporary name. The file must have been closed. */
  async remove(): Promise<void> {
    if (!this.isNamed) return;
    // rclone stores an empty file only after close has returned, and so it could come back after its
    // removal. Opening the file waits until it has been stored.
    if (this.settings.mayNeedOrder && this.file?.hasWritten === false) {
      await fs.succeeds(fs.open(this.path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK).then(fs.close));
    }
    const removal = onLibuvPool(() => fs.ifPresent(fs.unlink(this.task.temporaryPath)));
    this.stays = !(await fs.succeeds(removal));
    this.isNamed = false;
  }

  removeNow(): void {
    if (this.isNamed) fs.attempt(() => unlinkSync(this.task.temporaryPath));
  }

  private async takeName(): Promise<void> {
    const { path, temporaryPath, replace } = this.task;
    if (replace) {
      await this.replace();
    } else if (this.settings.canRename) {
      if (await fs.succeeds(fs.link(temporaryPath, path))) return this.notifyWatchers();
      await this.renameIfFree();
    }
    this.isNamed = false;
  }

  // Opens and closes the file under its final name. Programs that watch a folder wait for a rename
  // or for a writer's close, and would miss a new hard link.
  private async notifyWatchers(): Promise<void> {
    const reopened = fs.open(this.task.path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK).then(fs.close);
    await Promise.all([this.remove(), fs.succeeds(reopened)]);
  }

  private async replace(): Promise<void> {
    const { path, temporaryPath } = this.task;
    // Windows refuses to rename over a read-only file, so that attribute is cleared for the moment.
    const isReadOnly = isWindows && this.old !== undefined && (this.old.mode & 0o200n) === 0n;
    if (isReadOnly) await fs.chmod(path, 0o666);
    try {
      await retryWhileBusy(() => fs.rename(temporaryPath, path));
    } finally {
      if (isReadOnly) await fs.succeeds(fs.chmod(path, 0o444));
    }
  }

  // The fallback for when `link` fails, as it does on a file system without hard links. An empty
  // file must not claim the name meanwhile: rclone would store it late, over the finished file.
  private async renameIfFree(): Promise<void> {
    const { path, temporaryPath } = this.task;
    await retryWhileBusy(async () => {
      if (await fs.ifPresent(fs.lstat(path))) throw systemFailure('EEXIST', 'rename');
      await fs.rename(temporaryPath, path);
    });
  }
}
