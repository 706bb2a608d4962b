// Loads the command's bundles, runs the command and ends the process. scripts/bundle-command.js
// explains why there are two bundles.
import { join } from 'node:path';
import { CachedScript } from './cached-script';

type Cli = typeof import('./main');

/** The build replaces this with a hash of both bundles. */
declare const BUNDLE_HASH: string;

const ABANDON_MILLISECONDS = 200;

/** Loads the core. The optional bundle is added to `scripts` if the command comes to need it. */
export function loadCommand(): { cli: Cli; scripts: CachedScript[] } {
  const scripts: CachedScript[] = [];
  const load = <Exports>(name: string, argument: unknown): Exports => {
    const script = new CachedScript(join(__dirname, name), BUNDLE_HASH);
    scripts.push(script);
    return script.call(require, __dirname, argument);
  };
  const loadOptional = (shared: unknown): unknown => load(`optional-${BUNDLE_HASH}`, shared);
  return { cli: load<Cli>('cli', loadOptional), scripts };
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
  const { cli, scripts } = loadCommand();
  const status = await cli.main(argv);
  const wasJob = status === 0 && argv.length > 1 && !argv[0].startsWith('--');
  if (wasJob) for (const script of scripts) script.saveCodeIfMissing();
  endWith(status);
}
