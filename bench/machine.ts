// The peers, and what a reader needs to know about the machine.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import os from 'node:os';
import { basename, join } from 'node:path';
import { COMMAND, peerProgram } from './contenders';
import { ROOT } from './suite';

const HUGE_PAGES = '/sys/kernel/mm/transparent_hugepage/enabled';
/** Each program, its Debian package, and the flag for its version. */
const PEERS = [
  ['dd', 'coreutils', '--version'],
  ['fio', 'fio', '--version'],
  ['rclone', 'rclone', '--version'],
  ['fs_mark', 'fsmark', '-h'],
  ['f3write', 'f3', '--version'],
  ['awk', 'mawk', '-Wversion'],
  ['g++', 'g++', '--version'],
  ['time', 'time', '--version'],
];

const run = ([program, ...args]: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8' }).trim();

function versionOf([program, debianPackage, flag]: string[]): string {
  const { error, stdout } = spawnSync(program, [flag], { encoding: 'utf8' });
  if (error) throw new Error(`${program} is missing. On Debian: apt-get install ${debianPackage}`);
  return stdout.split('\n')[0];
}

function compilePeers(): void {
  const folder = join(ROOT, 'bench', 'peers');
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.cc'))) {
    const args = [
      join(folder, name),
      '-o',
      peerProgram(basename(name, '.cc')),
      '-std=c++17',
      '-O2',
      '-pthread',
      '-luring',
    ];
    if (spawnSync('g++', args, { stdio: 'inherit' }).status === 0) continue;
    throw new Error(`${name} did not compile. On Debian: apt-get install liburing-dev`);
  }
}

export function prepareMachine(folder: string): Record<string, unknown> {
  const { engine, kernel } = JSON.parse(run([...COMMAND, '--info', '--json']));
  if (engine !== 'native') throw new Error('The addon is missing. Run: npm run build');
  const machine = {
    processor: os.cpus()[0].model,
    cores: os.availableParallelism(),
    memoryGiB: Math.round(os.totalmem() / 2 ** 30),
    system: `${os.type()} ${os.release().split('-')[0]}`,
    node: process.version,
    kernel,
  };
  if (process.platform !== 'linux') return machine;
  const peers = PEERS.map(versionOf).filter((version) => version !== '');
  compilePeers();
  return {
    ...machine,
    fileSystem: run(['findmnt', '--noheadings', '--output=FSTYPE', '--target', folder]),
    hugePages: existsSync(HUGE_PAGES) && /\[(.*)\]/.exec(readFileSync(HUGE_PAGES, 'utf8'))?.[1],
    peers,
  };
}
