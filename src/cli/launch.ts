// Loads the command's bundle, runs the command and ends the process.
import { join } from 'node:path';
import { CachedScript } from './cached-script';

type Cli = typeof import('./main');

/** The build replaces this with a hash of the bundle. */
declare const BUNDLE_HASH: string;

const ABANDON_MILLISECONDS = 200;

export function loadCommand(): { cli: Cli; script: CachedScript } {
  const script = new CachedScript(join(__dirname, 'cli'), BUNDLE_HASH);
  return { cli: script.load<Cli>(require, __dirname), script };
}

// process.exit can hang: it waits for V8's compiler threads, which may themselves be waiting for a
// garbage collection that only this thread can run. So the process is left to end by running out of
// work. Only a cancelled write to a stalled reader prevents that. A timer then calls process.exit,
// and by that time the compiler is idle.
function endWith(status: number): void {
  process.exitCode = status;
  // Setting up the first timer takes a millisecond, so it is skipped if nothing is pending.
  if (process.getActiveResourcesInfo?.().length === 0) return;
  setTimeout(() => process.exit(), ABANDON_MILLISECONDS).unref();
}

export async function launch(argv: string[]): Promise<void> {
  const { cli, script } = loadCommand();
  const status = await cli.main(argv);
  const wasJob = status === 0 && argv.length > 1 && !argv[0].startsWith('--');
  if (wasJob) script.saveCodeIfMissing();
  endWith(status);
}
