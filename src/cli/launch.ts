// Loads the command's bundle with V8's compiled code for it, which an earlier run has saved.
// Compiling is otherwise half of the time that a small job adds to Node's own start.
import { closeSync, openSync, readFileSync, renameSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Cli = typeof import('./main');

const ABANDON_MILLISECONDS = 200;

const bundle = join(__dirname, 'cli.js');
const codeCache = join(
  __dirname,
  `cli-${process.version}-${process.platform}-${process.arch}.cache`,
);

// V8 checks neither the code nor the source, and crashes on a mismatch. So the file holds the
// source and two copies of the code: comparing them is quicker than loading a checksum's module.
function savedCode(source: Buffer): Buffer | undefined {
  try {
    const saved = readFileSync(codeCache);
    const middle = (saved.length + source.length) / 2;
    const code = saved.subarray(source.length, middle);
    const isIntact =
      source.equals(saved.subarray(0, source.length)) && code.equals(saved.subarray(middle));
    return isIntact && code.length > 0 ? code : undefined;
  } catch {
    return undefined;
  }
}

// After a job, since V8 compiles a function only when it is called.
function saveCode(source: Buffer, script: Script): void {
  const temporary = `${codeCache}.${process.pid}.cache`;
  try {
    // Opened first, so that a folder of someone else's costs no work.
    const fd = openSync(temporary, 'wx', 0o644);
    try {
      const code = script.createCachedData();
      writeFileSync(fd, Buffer.concat([source, code, code]));
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, codeCache);
  } catch {
    removeIfPresent(temporary);
  }
}

function removeIfPresent(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // It was never made. Without saved code, every run compiles.
  }
}

// process.exit can hang: it waits for V8's compiler threads, which may be waiting for a garbage
// collection that only this thread can run. So the process ends by running out of work. Only a
// cancelled write to a stalled reader outlasts that, and by the timer's end the compiler is idle.
function endWith(status: number): void {
  process.exitCode = status;
  // A process's first timer takes a millisecond to set up, which a small job would notice.
  if (process.getActiveResourcesInfo?.().length === 0) return;
  setTimeout(() => process.exit(), ABANDON_MILLISECONDS).unref();
}

export async function launch(argv: string[]): Promise<void> {
  const source = readFileSync(bundle);
  const cachedData = savedCode(source);
  const wrapped = `(function(module, require, __dirname) {${source.toString('latin1')}\nreturn module.exports})`;
  const script = new Script(wrapped, { filename: bundle, cachedData });
  const { main }: Cli = script.runInThisContext()({ exports: {} }, require, __dirname);
  const status = await main(argv);
  const wasJob = status === 0 && argv.length > 1 && !argv[0].startsWith('--');
  if (wasJob && (!cachedData || script.cachedDataRejected)) saveCode(source, script);
  endWith(status);
}
