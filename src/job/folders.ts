// The folders that a job makes. Those that stay empty go again, however the job ends.
import { existsSync, mkdirSync, rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Engine } from '../engine/engine';
import { attempt, close, fsync, hasCode, open } from '../system/fs';
import { isWindows } from '../system/paths';
import { flushVolumeOf } from '../system/programs';
import { atExit } from './exit';

let nextOwner = 0;

export class MadeFolders {
  /** Outermost first. */
  private made: string[] = [];
  private readonly owner = nextOwner++;
  private cancelExitAction?: () => void;

  constructor(private readonly engine: Engine) {}

  /** Makes the folders above a file. Returns those that were missing, outermost first. */
  makeFor(file: string): string[] {
    const folder = dirname(file);
    if (folder === file || existsSync(folder)) return [];
    const above = this.makeFor(folder);
    try {
      mkdirSync(folder);
      this.add(folder);
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error; // another run made it first
    }
    return [...above, folder];
  }

  /** For a folder that the job has just made. */
  add(folder: string): void {
    this.engine.teardown?.addFolder(this.owner, folder);
    this.made.push(folder);
    this.cancelExitAction ??= atExit(() => this.removeEmpty());
  }

  keepAll(): void {
    if (this.made.length === 0) return;
    this.made = [];
    this.engine.teardown?.forget(this.owner);
    this.cancelExitAction?.();
    this.cancelExitAction = undefined;
  }

  /** Those that hold a file stay. */
  removeEmpty(): void {
    for (const folder of this.made.toReversed()) attempt(() => rmdirSync(folder));
    this.keepAll();
  }
}

/** Makes the names in a folder durable. */
export async function syncFolderOf(entry: string): Promise<void> {
  // Windows cannot flush a folder through Node. There the engines flush the file once it is named.
  if (isWindows) return;
  let fd: number;
  try {
    fd = await open(dirname(entry), 'r');
  } catch (error) {
    // A drop folder can be written but not opened, so its whole volume is flushed.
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
