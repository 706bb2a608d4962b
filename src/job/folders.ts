// Creates a job's folders, and removes those that are still empty when the job ends or fails.
import { existsSync, mkdirSync, rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Engine } from '../engine/engine';
import { attempt, close, fsync, hasCode, open } from '../system/fs';
import { isWindows } from '../system/paths';
import { flushVolumeOf } from '../system/programs';
import { atExit } from './exit';

let nextOwner = 0;

export class MadeFolders {
  /** The folders that this job has created, with each parent before its children. */
  private readonly made = new Set<string>();
  private readonly owner = nextOwner++;
  private cancelExitAction?: () => void;

  constructor(private readonly engine: Engine) {}

  /**
   * Creates the missing folders above a file. Returns them, with each parent before its children.
   */
  makeFor(file: string): string[] {
    const folder = dirname(file);
    if (folder === file || existsSync(folder)) return [];
    const above = this.makeFor(folder);
    try {
      mkdirSync(folder);
      this.add(folder);
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error; // Another process created it first.
    }
    return [...above, folder];
  }

  /** Registers a folder that the job has just created, so that it is removed if it stays empty. */
  add(folder: string): void {
    this.engine.teardown?.addFolder(this.owner, folder);
    this.made.add(folder);
    this.cancelExitAction ??= atExit(() => this.removeEmpty());
  }

  has(folder: string): boolean {
    return this.made.has(folder);
  }

  keepAll(): void {
    if (this.made.size === 0) return;
    this.made.clear();
    this.engine.teardown?.forget(this.owner);
    this.cancelExitAction?.();
    this.cancelExitAction = undefined;
  }

  /**
   * Removes the created folders that are empty. rmdir fails for the others, which therefore stay.
   */
  removeEmpty(): void {
    for (const folder of [...this.made].reverse()) attempt(() => rmdirSync(folder));
    this.keepAll();
  }
}

/** Flushes the folder that holds `entry`, so that the names in it survive a power cut. */
export async function syncFolderOf(entry: string): Promise<void> {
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
