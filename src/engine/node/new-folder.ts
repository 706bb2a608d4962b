// A folder that is filled under a temporary name, and renamed when all of its files are complete.
// On a server, that takes one round trip for the folder, where naming takes several for each file.
// native/pipeline/new_folder.h does the same.
import { rmdirSync } from 'node:fs';
import * as fs from '../../system/fs';
import { sleep } from '../../system/wait';
import { systemFailure } from './control';

const LONGEST_PAUSE = 512;

export class NewFolder {
  /** The folders that were created here, and that are removed again if they stay empty. */
  private made: string[] = [];
  private hasFinalFolder = false;

  constructor(
    private readonly path: string,
    readonly temporaryPath: string,
  ) {}

  async create(): Promise<void> {
    // The folder is noted before the call, because the process may exit while it is being created.
    this.made.push(this.temporaryPath);
    await fs.mkdir(this.temporaryPath);
  }

  /** Resolves to false if the folder could not be renamed, for whatever reason. */
  async takeName(): Promise<boolean> {
    // Node's rename would replace an empty folder, so this looks for one first.
    if (await fs.succeeds(fs.stat(this.path))) return false;
    const isNamed = await fs.succeeds(fs.rename(this.temporaryPath, this.path));
    if (isNamed) this.made = [];
    return isNamed;
  }

  /** The rename succeeds even if someone has removed files from the folder, so they are counted. */
  async confirmCount(files: number): Promise<void> {
    if ((await fs.readdir(this.path)).length < files) throw systemFailure('ENOENT', 'fstat');
  }

  /** Makes sure that a folder has the final name, so that files can be moved into it one by one. */
  async makeUnderFinalName(): Promise<void> {
    if (this.hasFinalFolder) return;
    try {
      await fs.mkdir(this.path);
      this.made.push(this.path);
    } catch (error) {
      if (!fs.hasCode(error, 'EEXIST')) throw error;
    }
    this.hasFinalFolder = true;
  }

  /** The files that got no name must have been removed by now. */
  async remove(): Promise<void> {
    // NFS keeps a removed file under a hidden name for a moment if a request for it is under way.
    for (
      let pause = 1;
      this.made.includes(this.temporaryPath) && pause <= LONGEST_PAUSE;
      pause *= 2
    ) {
      const error = await fs.rmdir(this.temporaryPath).catch((caught: unknown) => caught);
      if (!fs.hasCode(error, 'ENOTEMPTY')) break;
      await sleep(pause);
    }
    this.removeNow();
  }

  /** Removes the empty folders synchronously, for a process that is exiting. */
  removeNow(): void {
    for (const folder of this.made.splice(0)) fs.attempt(() => rmdirSync(folder));
  }
}
