// Loads a bundle together with V8's compiled code for it, which an earlier run has saved. Without
// that, compiling is half of the time that a small job adds to Node's own start.
import {
  closeSync,
  openSync,
  readFileSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { Script } from 'node:vm';

function removeIfPresent(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // The file was never created. Without saved code, every run compiles the bundle.
  }
}

export class CachedScript {
  private readonly script: Script;
  private readonly cachePath: string;
  /** Tells this bundle from another build's, and from itself after someone has edited it. */
  private readonly identity: Buffer;
  private readonly hasSavedCode: boolean;

  /** `stem` is the bundle's path without `.js`, and `hash` identifies its build. */
  constructor(stem: string, hash: string) {
    const filename = `${stem}.js`;
    this.cachePath = `${stem}-${process.version}-${process.platform}-${process.arch}.cache`;
    this.identity = Buffer.from(`${hash} ${statSync(filename).mtimeMs}\n`);
    const cachedData = this.readSavedCode();
    this.script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
    this.hasSavedCode = cachedData !== undefined && !this.script.cachedDataRejected;
  }

  /** The build has made the bundle one function, because wrapping it here would copy its text. */
  load<Exports>(require: NodeJS.Require, folder: string): Exports {
    const module = { exports: {} as Exports };
    this.script.runInThisContext()(module, require, folder);
    return module.exports;
  }

  /** Call this after a job, because V8 compiles a function only when it is first called. */
  saveCodeIfMissing(): void {
    if (this.hasSavedCode) return;
    const temporary = `${this.cachePath}.${process.pid}.cache`;
    try {
      // The file is opened first, so that no work is wasted if the folder is not writable.
      const fd = openSync(temporary, 'wx', 0o644);
      try {
        const code = this.script.createCachedData();
        writeFileSync(fd, Buffer.concat([this.identity, code, code]));
      } finally {
        closeSync(fd);
      }
      renameSync(temporary, this.cachePath);
    } catch {
      removeIfPresent(temporary);
    }
  }

  // V8 does not verify saved code, and crashes if it is damaged or belongs to another source. So
  // the file holds the bundle's identity and two copies of the code. Comparing the copies is
  // quicker than loading a module for a checksum.
  private readSavedCode(): Buffer | undefined {
    const { identity } = this;
    try {
      const saved = readFileSync(this.cachePath);
      const middle = (saved.length + identity.length) / 2;
      const code = saved.subarray(identity.length, middle);
      const isIntact =
        identity.equals(saved.subarray(0, identity.length)) && code.equals(saved.subarray(middle));
      return isIntact && code.length > 0 ? code : undefined;
    } catch {
      return undefined;
    }
  }
}
