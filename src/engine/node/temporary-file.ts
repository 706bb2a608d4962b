// A file that is not complete yet, under a temporary name beside its final one.
import { constants, type Stats, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import * as fs from '../../system/fs';
import { isWindows, temporaryNameIn } from '../../system/paths';
import { sleep } from '../../system/wait';
import type { Task } from '../engine';
import { inheritAttributes } from './attributes';
import { File } from './file';
import { onLibuvPool } from './libuv-pool';

const LONGEST_PAUSE = 1024;
const CLOCK_TICK_MILLISECONDS = 20;
const { O_NOFOLLOW = 0, O_NONBLOCK = 0, O_RDONLY, O_WRONLY } = constants;
/** libuv's flag for opening a file on Windows with no sharing. */
const EXCLUSIVELY = 0x10000000;

// On Windows, virus scanners and indexers hold new files for a moment.
async function retryWhileBusy<T>(call: () => Promise<T>, pause = 1): Promise<T> {
  try {
    return await onLibuvPool(call);
  } catch (error) {
    if (!isWindows || !fs.hasCode(error, 'EBUSY', 'EPERM') || pause > LONGEST_PAUSE) throw error;
    await sleep(pause);
    return retryWhileBusy(call, pause * 2);
  }
}

// Copying the metadata again takes other programs, so it is done only if it may have changed.
function isSurelyUnchanged(before: Stats | undefined, now: Stats, seenAt: number): boolean {
  if (before?.ino !== now.ino || before.ctimeMs !== now.ctimeMs) return false;
  // A second change within one tick of the file system's clock would not show.
  return before.ctimeMs < seenAt - CLOCK_TICK_MILLISECONDS;
}

export class TemporaryFile {
  /** What could not be taken over from the old file. */
  lost = 0;
  private old?: Stats;
  private readonly createdAt = Date.now();
  /** Whether `temporaryPath` is ours to remove. */
  private isNamed = false;
  private isWrittenBack = false;

  private readonly task: Task & { temporaryPath: string };

  constructor(task: Task) {
    this.task = { ...task, temporaryPath: temporaryNameIn(dirname(task.path)) };
  }

  async create(): Promise<File> {
    const { path, temporaryPath, replace } = this.task;
    this.old = replace ? await fs.ifPresent(fs.stat(path)) : undefined;
    // Set first: the process may exit while the file is being made.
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
   * A replacement's data must be on the device before its rename can be, or a power cut would leave
   * a file of zeros in the old one's place. As in the addon, this is done on Linux only.
   */
  async writeBackIfReplacing(file: File): Promise<void> {
    if (!this.old || this.isWrittenBack || process.platform !== 'linux') return;
    await file.flushData();
    this.isWrittenBack = true;
  }

  /** `isLong` says that a failure at the end would waste real work. */
  async inheritMetadata(file: File, isLong: boolean): Promise<void> {
    if (!this.old) return;
    this.lost = await inheritAttributes(this.task, this.old, file.fd);
    if (!isWindows || !isLong) return;
    // Any open handle will stop the rename.
    await fs.close(await retryWhileBusy(() => fs.open(this.task.path, O_RDONLY | EXCLUSIVELY)));
  }

  /** Someone may have changed the old file's access meanwhile. Resolves to whether they had. */
  async refreshMetadata(file: File): Promise<boolean> {
    const current = this.task.replace ? await fs.ifPresent(fs.stat(this.task.path)) : undefined;
    if (!current?.isFile() || isSurelyUnchanged(this.old, current, this.createdAt)) return false;
    this.old = current;
    this.lost = await inheritAttributes(this.task, current, file.fd);
    return true;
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

  // Watchers wait for a rename, or for a writer to close the file. A link is neither.
  private async notifyWatchers(): Promise<void> {
    const reopened = fs.open(this.task.path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK).then(fs.close);
    await Promise.all([this.remove(), fs.succeeds(reopened)]);
  }

  private async replace(): Promise<void> {
    const { path, temporaryPath } = this.task;
    // Windows renames over no read-only file.
    const isReadOnly = isWindows && this.old !== undefined && (this.old.mode & 0o200) === 0;
    if (isReadOnly) await fs.chmod(path, 0o666);
    try {
      await retryWhileBusy(() => fs.rename(temporaryPath, path));
    } finally {
      if (isReadOnly) await fs.succeeds(fs.chmod(path, 0o444));
    }
  }

  // No hard links, or the name is taken: claim it with an empty file, then swap that.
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
