// A file that is being written under a temporary name, or in a temporary folder.
import { constants, type Stats, unlinkSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import * as fs from '../../system/fs';
import { isWindows, temporaryNameIn, within } from '../../system/paths';
import { sleep } from '../../system/wait';
import type { Task } from '../engine';
import { inheritAttributes } from './attributes';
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
function isSurelyUnchanged(before: Stats | undefined, now: Stats, seenAt: number): boolean {
  if (before?.ino !== now.ino || before.ctimeMs !== now.ctimeMs) return false;
  // If the last change was very recent, a second one in the same clock tick would leave the same
  // ctime.
  return before.ctimeMs < seenAt - CLOCK_TICK_MILLISECONDS;
}

export class TemporaryFile {
  /** The LOSSES flags for what could not be taken over from the old file. */
  lost = 0;
  private old?: Stats;
  /** The time at which `old` was read. */
  private copiedAt = 0;
  /** Whether a file that this job created exists at `temporaryPath`. */
  private isNamed = false;
  private isWrittenBack = false;

  private readonly task: Task & { temporaryPath: string };

  /** Without `temporaryFolder`, the file is created beside its final name. */
  constructor(
    task: Task,
    private readonly temporaryFolder?: string,
  ) {
    const temporaryPath =
      temporaryFolder === undefined
        ? temporaryNameIn(dirname(task.path))
        : within(temporaryFolder, basename(task.path));
    this.task = { ...task, temporaryPath };
  }

  async create(): Promise<File> {
    const { path, temporaryPath, replace } = this.task;
    const mayHaveOldFile = replace && this.temporaryFolder === undefined;
    this.copiedAt = Date.now();
    this.old = mayHaveOldFile ? await fs.ifPresent(fs.stat(path)) : undefined;
    // The flag is set before the call, because the process may exit while the file is being
    // created.
    this.isNamed = true;
    const fd = await fs
      .open(temporaryPath, 'wx', this.old ? 0o600 : 0o666)
      .catch((error: unknown) => {
        this.isNamed = false;
        throw error;
      });
    return new File(fd);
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
    this.lost = await inheritAttributes(this.task, this.old, file.fd);
    if (!isWindows || !isLong) return;
    // This fails if any program has the old file open, which would make the rename fail too.
    await fs.close(await retryWhileBusy(() => fs.open(this.task.path, O_RDONLY | EXCLUSIVELY)));
  }

  /** Returns the old file's present status, if its metadata may have changed since it was copied. */
  async changedOldFile(onServer: boolean): Promise<Stats | undefined> {
    // A client may cache attributes for a minute, but asks the server again when a file is opened.
    if (onServer && this.old) {
      await fs.succeeds(fs.open(this.task.path, O_RDONLY | O_NONBLOCK).then(fs.close));
    }
    const current = this.task.replace ? await fs.ifPresent(fs.stat(this.task.path)) : undefined;
    if (!current?.isFile() || isSurelyUnchanged(this.old, current, this.copiedAt)) return undefined;
    return current;
  }

  async inheritFrom(old: Stats, file: File): Promise<void> {
    this.old = old;
    this.lost = await inheritAttributes(this.task, old, file.fd);
  }

  async reopen(): Promise<File> {
    return new File(await fs.open(this.task.temporaryPath, O_WRONLY | O_NOFOLLOW | O_NONBLOCK));
  }

  noteNamedWithFolder(): void {
    this.isNamed = false;
  }

  async publish(): Promise<void> {
    const { path, temporaryPath, replace } = this.task;
    try {
      if (replace) await this.replace();
      else if (await fs.succeeds(fs.link(temporaryPath, path))) return await this.notifyWatchers();
      else await this.claimAndRename();
      this.isNamed = false;
    } catch (error) {
      throw Object.assign(fs.errorFields(error), { syscall: 'rename' });
    }
  }

  async remove(): Promise<void> {
    if (this.isNamed) await onLibuvPool(() => fs.succeeds(fs.unlink(this.task.temporaryPath)));
    this.isNamed = false;
  }

  removeNow(): void {
    if (this.isNamed) fs.attempt(() => unlinkSync(this.task.temporaryPath));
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
    const isReadOnly = isWindows && this.old !== undefined && (this.old.mode & 0o200) === 0;
    if (isReadOnly) await fs.chmod(path, 0o666);
    try {
      await retryWhileBusy(() => fs.rename(temporaryPath, path));
    } finally {
      if (isReadOnly) await fs.succeeds(fs.chmod(path, 0o444));
    }
  }

  // The fallback for when `link` fails, as it does on a file system without hard links. It claims
  // the name by creating an empty file, which fails if the name is taken, and renames over that.
  private async claimAndRename(): Promise<void> {
    const { path, temporaryPath } = this.task;
    await fs.succeeds(fs.close(await fs.open(path, 'wx')));
    try {
      await retryWhileBusy(() => fs.rename(temporaryPath, path));
    } catch (error) {
      await fs.succeeds(fs.unlink(path));
      throw error;
    }
  }
}
