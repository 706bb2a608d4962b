// Loads the command's bundle with V8's compiled code for it, which an earlier run has saved.
// Compiling is otherwise half of the time that a small job adds to Node's own start.
import {
  closeSync,
  openSync,
  readFileSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Cli = typeof import('./main');

/** Set by scripts/bundle.js. */
declare const BUNDLE_HASH: string;

const ABANDON_MILLISECONDS = 200;

const bundle = join(__dirname, 'cli.js');
const codeCache = join(
  __dirname,
  `cli-${process.version}-${process.platform}-${process.arch}.cache`,
);

/** Tells this bundle from any other: from another build, and from itself after someone has edited it. */
function identityOfBundle(): Buffer {
  return Buffer.from(`${BUNDLE_HASH} ${statSync(bundle).mtimeMs}\n`);
}

// V8 checks neither the code nor the source, and crashes on a mismatch. So the file holds the bundle's
// identity and two copies of the code: comparing them is quicker than loading a checksum's module.
function savedCode(identity: Buffer): Buffer | undefined {
  try {
    const saved = readFileSync(codeCache);
    const middle = (saved.length + identity.length) / 2;
    const code = saved.subarray(identity.length, middle);
    const isIntact =
      identity.equals(saved.subarray(0, identity.length)) && code.equals(saved.subarray(middle));
    return isIntact && code.length > 0 ? code : undefined;
  } catch {
    return undefined;
  }
}

// After a job, since V8 compiles a function only when it is called.
function saveCode(identity: Buffer, script: Script): void {
  const temporary = `${codeCache}.${process.pid}.cache`;
  try {
    // Opened first, so that a folder of someone else's costs no work.
    const fd = openSync(temporary, 'wx', 0o644);
    try {
      const code = script.createCachedData();
      writeFileSync(fd, Buffer.concat([identity, code, code]));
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
  const identity = identityOfBundle();
  const cachedData = savedCode(identity);
  const script = new Script(readFileSync(bundle, 'utf8'), { filename: bundle, cachedData });
  // scripts/bundle.js has made the bundle one function, since wrapping it here would copy it.
  const { main }: Cli = script.runInThisContext()({ exports: {} }, require, __dirname);
  const status = await main(argv);
  const wasJob = status === 0 && argv.length > 1 && !argv[0].startsWith('--');
  if (wasJob && (!cachedData || script.cachedDataRejected)) saveCode(identity, script);
  endWith(status);
}
