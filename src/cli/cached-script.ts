// Loads a bundle together with V8's compiled code for it, which an earlier run has saved. Without
// that, compiling is half of the time that a small job adds to Node's own start.
import {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { Script } from 'node:vm';

/** This is a multiple of 8, because V8 would copy code that is not aligned. */
const IDENTITY_BYTES = 128;
const PIECE_BYTES = 64 << 10;

function removeIfPresent(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // The file was never created. Without saved code, every run compiles the bundle.
  }
}

/** The second copy is read piece by piece, because touching fresh memory is slow. */
function readIfIntact(fd: number, identity: Buffer): Buffer | undefined {
  const first = Buffer.allocUnsafeSlow((fstatSync(fd).size + identity.length) / 2);
  if (readSync(fd, first) < first.length) return undefined;
  const code = first.subarray(identity.length);
  const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
  for (let at = 0; at < code.length; at += PIECE_BYTES) {
    const copy = piece.subarray(0, readSync(fd, piece));
    if (!copy.equals(code.subarray(at, at + PIECE_BYTES))) return undefined;
  }
  return code.length > 0 && identity.equals(first.subarray(0, identity.length)) ? code : undefined;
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
    this.identity = Buffer.from(`${hash} ${statSync(filename).mtimeMs}`.padEnd(IDENTITY_BYTES));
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
    try {
      const fd = openSync(this.cachePath, 'r');
      try {
        return readIfIntact(fd, this.identity);
      } finally {
        closeSync(fd);
      }
    } catch {
      return undefined;
    }
  }
}
