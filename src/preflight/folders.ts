// The folders that a job writes into, and those that --parents makes.
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { FastfillError } from '../errors';
import { quote } from '../printable';
import { explainingNow } from '../system/failure';
import { close, entryAt, fsync, hasCode, open, rmdir, succeeds } from '../system/fs';
import { isWindows } from '../system/paths';
import { askTool } from '../system/tool';

export interface ExistingFolder {
  /** The nearest folder that exists, and the device that it is on. */
  folder: string;
  device: number;
  /** The folders below it that the file needs, outermost first. */
  missing: string[];
}

export function nearestExistingFolder(
  file: string,
  name: string,
  parents: boolean,
): ExistingFolder {
  return explainingNow(name, 'write', () => {
    const missing: string[] = [];
    for (let folder = dirname(file); ; folder = dirname(folder)) {
      const found = entryAt(folder, statSync);
      if (found) return { folder, device: found.dev, missing };
      if (!parents || folder === dirname(folder)) {
        throw new FastfillError(
          'ENOENT',
          `Cannot write ${quote(name)}: its folder does not exist (ENOENT).\n` +
            (parents ? 'Check the drive or share.' : 'Pass --parents to create it.'),
          { syscall: 'open', path: name },
        );
      }
      missing.unshift(folder);
    }
  });
}

export class MadeFolders {
  private readonly made: string[] = [];

  /** Returns those that were missing, outermost first. */
  makeFor(file: string): string[] {
    const folder = dirname(file);
    if (folder === file || existsSync(folder)) return [];
    const above = this.makeFor(folder);
    try {
      mkdirSync(folder);
      this.made.push(folder);
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error; // another run made it first
    }
    return [...above, folder];
  }

  /** For when each holds a file. */
  keepAll(): void {
    this.made.length = 0;
  }

  /** Those that hold a file stay. */
  async removeEmpty(): Promise<void> {
    for (const folder of this.made.splice(0).reverse()) await succeeds(rmdir(folder));
  }
}

/** Makes the names in a folder durable. */
export async function syncFolderOf(entry: string): Promise<void> {
  // Windows cannot flush a folder through Node. There the engines flush the file once it is named.
  if (isWindows) return;
  const fd = await open(dirname(entry), 'r').catch(async (error: unknown) => {
    // A drop folder can be written but not opened, so its whole volume is flushed.
    if (!hasCode(error, 'EACCES') || (await askTool('sync', ['-f', '--', entry])) === undefined)
      throw error;
  });
  if (fd === undefined) return;
  try {
    await fsync(fd);
  } catch (error) {
    if (!hasCode(error, 'EINVAL', 'ENOTSUP', 'ENOSYS')) throw error;
  } finally {
    await close(fd);
  }
}
