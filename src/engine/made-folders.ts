// Creates a job's folders, and removes those that are still empty when the job ends or fails.
import { existsSync, mkdirSync, rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { atExit } from '../system/exit';
import { attempt, hasCode } from '../system/fs';
import type { Engine } from './engine';

/** How often a folder is tried if other jobs keep removing its empty parent. */
const MOST_TRIES = 8;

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
  makeFor(file: string, triesLeft = MOST_TRIES): string[] {
    const folder = dirname(file);
    if (folder === file || existsSync(folder)) return [];
    const above = this.makeFor(folder, triesLeft);
    try {
      this.make(folder);
    } catch (error) {
      const hasLostParent = hasCode(error, 'ENOENT') && !existsSync(dirname(folder));
      if (hasLostParent && triesLeft > 1) return this.makeFor(file, triesLeft - 1);
      if (!hasCode(error, 'EEXIST')) throw error; // Another process created it first.
    }
    return [...above, folder];
  }

  /** Creates a folder that is removed again if it stays empty. `create` may replace the mkdir. */
  make(folder: string, create: (folder: string) => void = mkdirSync): void {
    // The folder is registered first, because a worker can be terminated during the call.
    this.engine.teardown?.addFolder(this.owner, folder);
    this.cancelExitAction ??= atExit(() => this.removeEmpty());
    create(folder);
    this.made.add(folder);
  }

  has(folder: string): boolean {
    return this.made.has(folder);
  }

  keepAll(): void {
    if (!this.cancelExitAction) return;
    this.made.clear();
    this.engine.teardown?.forget(this.owner);
    this.cancelExitAction();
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
