// The other programs that contenders need. Each is looked for only when a chosen suite needs it.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { needCondaPackage } from '../scripts/conda';
import { FUSE_FLAGS } from '../scripts/slow-mount';
import { ROOT, type Suite } from './suite';

/** Each program's Debian package, and the flag for its version. */
const INSTALLED: Record<string, [debianPackage: string, flag: string]> = {
  dd: ['coreutils', '--version'],
  fio: ['fio', '--version'],
  rclone: ['rclone', '--version'],
  fs_mark: ['fsmark', '-h'],
  f3write: ['f3', '--version'],
  awk: ['mawk', '-Wversion'],
  time: ['time', '--version'],
  'mkfs.ext4': ['e2fsprogs', '-V'],
  'mkfs.xfs': ['xfsprogs', '-V'],
  'mkfs.btrfs': ['btrfs-progs', '-V'],
};
/** The programs of bench/peers, with the libraries that they take. */
const COMPILED: Record<string, string[]> = {
  file_loop: [],
  memory_loop: [],
  write_loop: ['-luring'],
  slow_mount: FUSE_FLAGS,
};

/** `remedy` says how to get one that is missing. */
type Found = { path: string; version: string } | { remedy: string };

const known = new Map<string, Found>();

export const peerProgram = (name: string): string => join(ROOT, 'build-bench', name);

function findInstalled(path: string, flag: string, remedy: string): Found {
  const { error, stdout } = spawnSync(path, [flag], { encoding: 'utf8' });
  return error ? { remedy } : { path, version: stdout.split('\n')[0] };
}

function compile(name: string): Found {
  const path = peerProgram(name);
  const source = join(ROOT, 'bench', 'peers', `${name}.cc`);
  const args = [source, '-o', path, '-std=c++17', '-O2', '-pthread', ...COMPILED[name]];
  if (spawnSync('g++', args, { stdio: 'inherit' }).status === 0) return { path, version: '' };
  return { remedy: 'On Debian: apt-get install g++ liburing-dev libfuse3-dev' };
}

function findPowerShell(): Found {
  if (process.platform === 'win32') return { path: 'powershell', version: '' };
  const remedy = 'Install pwsh, or micromamba to fetch it.';
  const onPath = findInstalled('pwsh', '--version', remedy);
  if ('path' in onPath) return onPath;
  try {
    return findInstalled(join(needCondaPackage('powershell'), 'bin', 'pwsh'), '--version', remedy);
  } catch {
    return { remedy };
  }
}

function search(name: string): Found {
  if (name === 'powershell') return findPowerShell();
  if (name in COMPILED) return compile(name);
  const [debianPackage, flag] = INSTALLED[name];
  return findInstalled(name, flag, `On Debian: apt-get install ${debianPackage}`);
}

function find(name: string): Found {
  const found = known.get(name) ?? search(name);
  known.set(name, found);
  return found;
}

/** Undefined if the program is missing. */
export function pathOfPeer(name: string): string | undefined {
  const found = find(name);
  return 'path' in found ? found.path : undefined;
}

/** Of the programs that have been needed so far. */
export function peerVersions(): string[] {
  return [...known.values()].flatMap((found) => ('version' in found && found.version) || []);
}

/** The suite without the contenders whose programs are missing. `say` gets a line for each of them. */
export function withoutAbsentPeers(suite: Suite, say: (line: string) => void): Suite {
  const forVolume = suite.volume ? [`mkfs.${suite.volume}`] : [];
  if (suite.delayMs) forVolume.push('slow_mount');
  const present = Object.entries(suite.contenders).filter(([label, { needs = [] }]) => {
    for (const name of [...forVolume, ...needs]) {
      const found = find(name);
      if ('path' in found) continue;
      say(`Skipping "${label}", since ${name} is missing. ${found.remedy}`);
      return false;
    }
    return true;
  });
  const contenders = Object.fromEntries(present);
  const comparisons = suite.comparisons.flatMap(([subject, ...rivals]): Suite['comparisons'] => {
    const presentRivals = rivals.filter((rival) => rival in contenders);
    return subject in contenders && presentRivals.length > 0 ? [[subject, ...presentRivals]] : [];
  });
  return { ...suite, contenders, comparisons };
}
