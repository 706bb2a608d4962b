// The folder in which one case runs, seen both through the mount and behind it.
import fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { COMMAND, start } from '../support/product';

/** A command that takes longer than this is taken to hang. */
const LONGEST_RUN_MS = 120_000;

function entriesOf(folder) {
  return fs.readdirSync(folder, { recursive: true, withFileTypes: true });
}

function hasFileOpenIn(folder, pid) {
  try {
    const links = fs.readdirSync(`/proc/${pid}/fd`).map((fd) => `/proc/${pid}/fd/${fd}`);
    return links.some((link) => fs.readlinkSync(link).startsWith(`${folder}/d/`));
  } catch {
    // The process has closed a descriptor meanwhile, or has ended.
    return false;
  }
}

function outcomeOf(args, { status, signal, stdout, stderr }) {
  const last = stdout.split('\n').findLast((line) => line.startsWith('{"error"'));
  const error = last && JSON.parse(last).error;
  // A signal that comes before the job has begun, or after its summary, acts like SIGKILL.
  return { args, status, wasKilled: signal !== null, error, message: stderr };
}

/** Returns false if the process has ended, which Node may report only a moment later. */
function signalGroup(leader, signal) {
  try {
    return process.kill(-leader, signal);
  } catch (error) {
    if (error.code === 'ESRCH') return false;
    throw error;
  }
}

export class Site {
  /** Each command and what it printed, for the report of a failure. */
  log = [];

  constructor(
    readonly storage,
    readonly name,
  ) {
    this.folder = join(storage.folder, name);
  }

  /** A model is prepared from behind, since it may lack the means. Other mounts cache too much. */
  write(name, bytes) {
    const path = join(this.storage.isModel ? this.storage.behind(this.name) : this.folder, name);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, bytes, { flush: true });
  }

  /** Starts fastfill. The promise of its outcome also has `kill` and `untilWriting`. */
  run(args, { env, inNamespace = false } = {}) {
    const wrapper = inNamespace ? ['unshare', '--pid', '--fork'] : [];
    const [program, ...rest] = [...wrapper, process.execPath, COMMAND, ...args, '--json'];
    const options = { cwd: this.folder, env, detached: true };
    const running = start(program, rest, options);
    const { child } = running;
    const isRunning = () => child.exitCode === null && child.signalCode === null;
    const kill = (signal) => isRunning() && signalGroup(child.pid, signal);
    const watchdog = setTimeout(() => kill('SIGKILL') && this.log.push('HUNG'), LONGEST_RUN_MS);
    const ended = running.then((end) => {
      clearTimeout(watchdog);
      this.log.push(`$ fastfill ${args.join(' ')}\n${end.stderr}=> ${end.status ?? end.signal}`);
      return outcomeOf(args, end);
    });
    const untilWriting = async () => {
      while (isRunning() && !hasFileOpenIn(this.folder, child.pid)) await sleep(1);
    };
    return Object.assign(ended, { kill, untilWriting });
  }

  /** Reads what is really stored: the bytes of each file by its name, and the empty folders. */
  async stored() {
    const root = await this.storage.behind(this.name);
    const files = new Map();
    const emptyFolders = [];
    for (const entry of entriesOf(root)) {
      const path = join(entry.parentPath, entry.name);
      if (entry.isFile()) files.set(relative(root, path), fs.readFileSync(path));
      else if (fs.readdirSync(path).length === 0) emptyFolders.push(relative(root, path));
    }
    return { files, emptyFolders };
  }
}
