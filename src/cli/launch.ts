// Loads the command's bundle with V8's compiled code for it, where an install or build has saved
// that. Compiling is otherwise half of the time that a small job adds to Node's own start.
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Cli = typeof import('./main');

const bundle = join(__dirname, 'cli.js');
const codeCache = join(
  __dirname,
  `cli-${process.version}-${process.platform}-${process.arch}.cache`,
);

function load(cachedData?: Buffer): { cli: Cli; script: Script } {
  const source = `(function(module, require, __dirname) {${readFileSync(bundle)}\n})`;
  const script = new Script(source, { filename: bundle, cachedData });
  const loaded = { exports: {} as Cli };
  script.runInThisContext()(loaded, require, __dirname);
  return { cli: loaded.exports, script };
}

function savedCode(): Buffer | undefined {
  try {
    return readFileSync(codeCache);
  } catch {
    return undefined;
  }
}

export async function launch(argv: string[]): Promise<never> {
  // Exiting spares Node's teardown, and abandons a write that waits for a stalled reader.
  process.exit(await load(savedCode()).cli.main(argv));
}

/** Runs a tiny job first, since V8 compiles a function only when it is called. */
export async function saveCodeCache(): Promise<void> {
  const { cli, script } = load();
  const folder = mkdtempSync(join(__dirname, 'warm-up-'));
  try {
    await cli.main([join(folder, 'file'), '1KB', '--line', 'x', '--quiet']);
    writeFileSync(join(folder, 'cache'), script.createCachedData());
    renameSync(join(folder, 'cache'), codeCache);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
