// A file that is not complete yet, under a temporary name beside its final one.
import { type Stats, unlinkSync } from 'node:fs';
import * as fs from '../../system/fs';
import { isWindows } from '../../system/paths';
import { sleep } from '../../system/wait';
import type { Task } from '../engine';
import { File } from './file';
import { inTurn } from './pool';

const LONGEST_PAUSE = 1024;

// Each step may be refused (only root gives files away; FAT has no modes). The file was created
// private, so a refusal never opens it wider.
async function copyPermissions(old: Stats, fd: number): Promise<void> {
  if (!(await fs.succeeds(fs.fchown(fd, old.uid, old.gid)))) {
    await fs.succeeds(fs.fchown(fd, -1, old.gid));
  }
  await fs.succeeds(fs.fchmod(fd, old.mode & 0o777));
}

// On Windows, virus scanners and indexers hold new files for a moment.
async function renamePatiently(from: string, to: string, pause = 1): Promise<void> {
  try {
    await inTurn(() => fs.rename(from, to));
  } catch (error) {
    if (!isWindows || !fs.hasCode(error, 'EBUSY', 'EPERM') || pause > LONGEST_PAUSE) throw error;
    await sleep(pause);
    await renamePatiently(from, to, pause * 2);
  }
}

export class Draft {
  /** Whether `draftPath` is ours to remove. */
  private isNamed = false;

  constructor(private readonly task: Task) {}

  async create(): Promise<File> {
    const { path, draftPath, replace } = this.task;
    const old = replace ? await fs.ifPresent(fs.stat(path)) : undefined;
    // Set first: the process may exit while the file is being made.
    this.isNamed = true;
    const fd = await fs.open(draftPath, 'wx', old ? 0o600 : 0o666).catch((error: unknown) => {
      this.isNamed = false;
      throw error;
    });
    if (old) await copyPermissions(old, fd);
    return new File(fd);
  }

  async publish(): Promise<void> {
    const { path, draftPath, replace } = this.task;
    try {
      if (replace) await renamePatiently(draftPath, path);
      else if (await fs.succeeds(fs.link(draftPath, path))) return;
      else await this.claimAndRename();
      this.isNamed = false;
    } catch (error) {
      throw Object.assign(error as Error, { syscall: 'rename' });
    }
  }

  async remove(): Promise<void> {
    if (this.isNamed) await inTurn(() => fs.succeeds(fs.unlink(this.task.draftPath)));
    this.isNamed = false;
  }

  removeNow(): void {
    try {
      if (this.isNamed) unlinkSync(this.task.draftPath);
    } catch {
      // The process is exiting, and has no one to tell.
    }
  }

  // No hard links, or the name is taken: claim it with an empty file, then swap that.
  private async claimAndRename(): Promise<void> {
    const { path, draftPath } = this.task;
    await fs.succeeds(fs.close(await fs.open(path, 'wx')));
    try {
      await renamePatiently(draftPath, path);
    } catch (error) {
      await fs.succeeds(fs.unlink(path));
      throw error;
    }
  }
}
