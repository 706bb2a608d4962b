// One run of one contender, as a whole process, with its output checked and removed.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { mountSlowly } from '../scripts/slow-mount';
import { mountVolume } from '../scripts/volume';
import { fastfill } from './contenders';
import { execute } from './execute';
import { pathOfPeer, peerProgram } from './peer-programs';
import { type Figures, summary } from './report';
import type { Contender, Suite } from './suite';

const isLinux = process.platform === 'linux';
const BRIEF_RUNS = 20;
const MKFS: Record<string, string[]> = {
  ext4: [
    '-q',
    '-b',
    '4096',
    '-i',
    '5120',
    '-E',
    'nodiscard,lazy_itable_init=0,lazy_journal_init=0',
  ],
};

type Timing = Omit<Figures, 'bytes'>;

async function time(command: string[], { env, timesItself }: Contender): Promise<number> {
  const started = performance.now();
  const output = await execute(command, env);
  return timesItself ? Number(output) : (performance.now() - started) / 1000;
}

async function timeOnce(contender: Contender, file: string): Promise<Timing> {
  // GNU time is only for the peak memory.
  if (!isLinux || !pathOfPeer('time'))
    return { seconds: await time(contender.command(file), contender) };
  const log = `${file}.time`;
  const seconds = await time(
    ['time', '--format', '%M', '--output', log, ...contender.command(file)],
    contender,
  );
  const peakMiB = Number(readFileSync(log, 'utf8')) / 1024;
  rmSync(log);
  return { seconds, peakMiB };
}

// A few milliseconds are lost in the noise of one run.
async function timeRepeatedly(contender: Contender, file: string): Promise<Timing> {
  const times: number[] = [];
  while (times.length < (contender.timesItself ? 1 : BRIEF_RUNS)) {
    rmSync(file, { force: true });
    times.push(await time(contender.command(file), contender));
  }
  return { seconds: summary(times).median };
}

function lengthOf(path: string): number {
  const found = statSync(path);
  if (!found.isDirectory()) return found.size;
  return readdirSync(path).reduce((sum, name) => sum + lengthOf(join(path, name)), 0);
}

/** Resolves to the bytes that were made. */
async function checkOutput(
  { bytes, content, verify, leaves }: Contender,
  file: string,
): Promise<number> {
  if (leaves === 'nothing') return bytes;
  const length = existsSync(file) ? lengthOf(file) : 0;
  if (leaves === 'any length' ? length === 0 : length !== bytes)
    throw new Error(`${file} holds ${length} bytes, not ${bytes}.`);
  if (content) await execute(fastfill(bytes, content, '--check').command(file));
  if (verify) await execute(verify(file));
  return length;
}

/** Returns the new file system that the suite wants for each run, if it wants one. */
function mountFor(suite: Suite, home: string): { folder: string; unmount(): void } | undefined {
  const { volume, volumeMiB = 3072, delayMs } = suite;
  if (delayMs) return mountSlowly(peerProgram('slow_mount'), home, delayMs);
  if (!volume) return undefined;
  return mountVolume(home, volume, volumeMiB, { mkfs: MKFS[volume] ?? ['-q', '-K'], direct: true });
}

export async function measure(contender: Contender, home: string, suite: Suite): Promise<Figures> {
  const volume = mountFor(suite, home);
  const folder = volume?.folder ?? home;
  const file = join(folder, 'run');
  try {
    if (contender.input) await execute(contender.input.command(file));
    if (isLinux) await execute(['sync', '--file-system', folder]); // so that no run pays for the one before
    const timing = await (suite.isBrief ? timeRepeatedly : timeOnce)(contender, file);
    const bytes = await checkOutput(contender, file);
    return { ...timing, bytes: contender.written ?? bytes };
  } finally {
    if (volume) volume.unmount();
    else rmSync(file, { recursive: true, force: true });
  }
}
