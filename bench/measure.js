// One run of one contender, as a whole process, with its output checked and removed.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { fastfill } = require('./contenders');

const isLinux = process.platform === 'linux';
let runs = 0;

function execute([program, ...args], env) {
  // Extra certificates would double Node's start-up.
  const all = {
    ...process.env,
    NODE_EXTRA_CA_CERTS: undefined,
    FASTFILL_ENGINE: undefined,
    ...env,
  };
  execFileSync(program, args, { env: all, stdio: ['ignore', 'ignore', 'inherit'] });
}

function timeOnce({ command, env }, file) {
  const log = `${file}.time`;
  const timer = isLinux ? ['time', '--format', '%U %S %M', '--output', log] : [];
  const started = performance.now();
  execute([...timer, ...command(file)], env);
  const seconds = (performance.now() - started) / 1000;
  if (!isLinux) return { seconds };
  const [user, system, peakKiB] = fs.readFileSync(log, 'utf8').split(' ').map(Number);
  fs.rmSync(log);
  return { seconds, cpuSeconds: user + system, peakMiB: peakKiB / 1024 };
}

// A few milliseconds are lost in the noise of one run.
function timeRepeatedly({ command }, file) {
  const log = `${file}.json`;
  const quoted = (words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
  const options = ['--shell=none', '--style=none', '--warmup=3', '--runs=30', '--export-json', log];
  execFileSync(
    'hyperfine',
    [...options, '--prepare', quoted(['rm', '-f', file]), quoted(command(file))],
    {
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      stdio: 'ignore',
    },
  );
  const [{ median, user, system }] = JSON.parse(fs.readFileSync(log, 'utf8')).results;
  fs.rmSync(log);
  return { seconds: median, cpuSeconds: user + system };
}

function checkOutput({ bytes, content, files, leavesNoFile }, file) {
  if (leavesNoFile) return;
  const names = files ? fs.readdirSync(file).map((name) => path.join(file, name)) : [file];
  const length = names.reduce((sum, name) => sum + fs.statSync(name).size, 0);
  if (length !== bytes) throw new Error(`${file} holds ${length} bytes, not ${bytes}.`);
  if (content) execute(fastfill(bytes, content, '--check').command(file));
}

function measure(contender, folder, isBrief) {
  const file = path.join(folder, `run-${runs++}`);
  try {
    if (contender.input) execute(contender.input.command(file));
    if (isLinux) execute(['sync', '--file-system', folder]); // so that no run pays for the one before
    const figures = isBrief ? timeRepeatedly(contender, file) : timeOnce(contender, file);
    checkOutput(contender, file);
    return figures;
  } finally {
    fs.rmSync(file, { recursive: true, force: true });
  }
}

module.exports = { measure };
