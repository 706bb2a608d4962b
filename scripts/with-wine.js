// Runs Windows programs in a Wine installation of their own.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** @typedef {(args: string[], cwd?: string) => Promise<{ status: number | null, output: string }>} Wine */

class ServerDied extends Error {}

/**
 * Wine's processes leave their parents, so only their environment says whose they are.
 * @param {string} home
 */
function endProcessesOf(home) {
  for (const id of fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      // The first thread may have ended, and its environment with it.
      const thread = fs.readdirSync(`/proc/${id}/task`).at(-1);
      const variables = fs.readFileSync(`/proc/${id}/task/${thread}/environ`, 'utf8').split('\0');
      if (variables.includes(`WINEPREFIX=${home}`)) process.kill(Number(id), 'SIGKILL');
    } catch {
      // It has ended, or is another user's.
    }
  }
}

/**
 * @template Result
 * @param {(wine: Wine, drive: string) => Promise<Result>} use
 */
async function inNewInstallation(use) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'fastfill-wine-'));
  const env = { ...process.env, WINEPREFIX: home, WINEDEBUG: '-all', LC_ALL: 'C.UTF-8' };
  // A random layout can take the fixed addresses that Wine needs, and a process then fails to start.
  /** @type {(command: string[], output?: number | 'ignore', cwd?: string) => Promise<number | null>} */
  const run = async (command, output = 'ignore', cwd = undefined) => {
    const args = ['--addr-no-randomize', ...command];
    const child = spawn('setarch', args, { cwd, env, stdio: ['ignore', output, output] });
    return (await once(child, 'exit'))[0];
  };
  // One server for all programs, so that its end means a crash. Left alone, it goes in ten minutes.
  await run(['wineserver', '--persistent=600']);
  const serverEnd = run(['wineserver', '--wait']);
  /** @type {Wine} */
  const wine = async (args, cwd) => {
    // Under Wine, Node fails on a Unix pipe as its output.
    const log = path.join(home, 'output.log');
    const fd = fs.openSync(log, 'w');
    const status = await Promise.race([
      serverEnd.then(() => undefined),
      run(['wine', ...args], fd, cwd),
    ]);
    fs.closeSync(fd);
    const output = fs.readFileSync(log, 'utf8');
    if (status === undefined) throw new ServerDied(`Wine's server died. Until then:\n${output}`);
    return { status, output };
  };
  try {
    await wine(['winecfg', '-v', 'win10']);
    return await use(wine, path.join(home, 'drive_c'));
  } finally {
    await run(['wineserver', '--kill']);
    await serverEnd;
    endProcessesOf(home);
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  }
}

/**
 * Gives `use` a way to run Windows programs, in an installation that is removed afterwards.
 * Wine 8's server can crash when one thread closes a pipe that another is flushing, as Node's do.
 * Its programs would then wait for ever, so `use` starts over, once.
 * @template Result
 * @param {(wine: Wine, drive: string) => Promise<Result>} use
 */
async function withWine(use) {
  try {
    return await inNewInstallation(use);
  } catch (error) {
    if (!(error instanceof ServerDied)) throw error;
    console.error(`${error.message}\nStarting over.`);
    return inNewInstallation(use);
  }
}

module.exports = { withWine };
