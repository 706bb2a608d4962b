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

async function time(command: string[], { env, prints }: Contender): Promise<Timing> {
  const started = performance.now();
  const printed = Number(await execute(command, env));
  if (prints === 'seconds') return { seconds: printed };
  const seconds = (performance.now() - started) / 1000;
  return { seconds, busyShare: prints === 'busy share' ? printed : undefined };
}

async function timeOnce(contender: Contender, file: string): Promise<Timing> {
  // GNU time is only for the peak memory.
  if (!isLinux || !pathOfPeer('time')) return time(contender.command(file), contender);
  const log = `${file}.time`;
  const timing = await time(
    ['time', '--format', '%M', '--output', log, ...contender.command(file)],
    contender,
  );
  const peakMiB = Number(readFileSync(log, 'utf8')) / 1024;
  rmSync(log);
  return { ...timing, peakMiB };
}

// A few milliseconds are lost in the noise of one run.
async function timeRepeatedly(contender: Contender, file: string): Promise<Timing> {
  const times: number[] = [];
  while (times.length < (contender.prints === 'seconds' ? 1 : BRIEF_RUNS)) {
    rmSync(file, { force: true });
    times.push((await time(contender.command(file), contender)).seconds);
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

interface Mounted {
  folder: string;
  unmount(): void;
}

/** Mounts the new file systems that the suite wants for each run. Each lies on the one before. */
function mountFor(suite: Suite, home: string, mounts: Mounted[]): void {
  const { volume, volumeMiB = 3072, delayMs } = suite;
  if (delayMs) mounts.push(mountSlowly(peerProgram('slow_mount'), home, delayMs));
  if (!volume) return;
  const options = { mkfs: MKFS[volume] ?? ['-q', '-K'], direct: true };
  mounts.push(mountVolume(mounts.at(-1)?.folder ?? home, volume, volumeMiB, options));
}

export async function measure(contender: Contender, home: string, suite: Suite): Promise<Figures> {
  const mounts: Mounted[] = [];
  try {
    mountFor(suite, home, mounts);
    const folder = mounts.at(-1)?.folder ?? home;
    const file = join(folder, 'run');
    if (contender.input) await execute(contender.input.command(file));
    if (isLinux) await execute(['sync', '--file-system', folder]); // so that no run pays for the one before
    const timing = await (suite.isBrief ? timeRepeatedly : timeOnce)(contender, file);
    const bytes = await checkOutput(contender, file);
    return { ...timing, bytes: contender.written ?? bytes };
  } finally {
    for (const mount of mounts.reverse()) mount.unmount();
    rmSync(join(home, 'run'), { recursive: true, force: true });
  }
}
