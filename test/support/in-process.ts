// Runs the built command inside the test's own process, which is thirty times as quick as starting
// one. It suits tests of wording and exit statuses, and not of streams, signals or limits.
import fs from 'node:fs';
import { join } from 'node:path';
import { load, ROOT } from './product';

const STDOUT = 1;
const STDERR = 2;

/** What the running command has printed, by descriptor. */
let printed = {};
let command: ReturnType<typeof loadCommand>;
let queue = Promise.resolve();

/** The command takes `writeSync` from Node while it is loaded, and prints only through that. */
function loadCommand() {
  const { writeSync } = fs;
  fs.writeSync = (fd, data, ...rest) => {
    if (fd !== STDOUT && fd !== STDERR) return writeSync(fd, data, ...rest);
    printed[fd] += data;
    return data.length;
  };
  try {
    return load(join(ROOT, 'dist', 'launch.js')).loadCommand().cli;
  } finally {
    fs.writeSync = writeSync;
  }
}

function signalListeners() {
  const signals = process.eventNames().filter((name) => String(name).startsWith('SIG'));
  return signals.flatMap((name) => process.listeners(name).map((listener) => [name, listener]));
}

async function run(args, folder, engine) {
  const [home, env] = [process.cwd(), process.env];
  const earlier = signalListeners().map(([, listener]) => listener);
  command ??= loadCommand();
  printed = { [STDOUT]: '', [STDERR]: '' };
  process.chdir(folder);
  process.env = { ...env, FASTFILL_ENGINE: engine };
  try {
    const status = await command.main(args);
    return { status, stdout: printed[STDOUT], stderr: printed[STDERR] };
  } finally {
    process.env = env;
    process.chdir(home);
    for (const [name, listener] of signalListeners()) {
      if (!earlier.includes(listener)) process.off(name, listener);
    }
  }
}

/** A process has one working folder, so commands that are started together take turns. */
export function runInProcess(args, folder, engine) {
  const running = queue.then(() => run(args, folder, engine));
  queue = running.catch(() => {});
  return running;
}
