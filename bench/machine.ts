// What a reader needs to know about the machine.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import os from 'node:os';
import { COMMAND } from './contenders';

const HUGE_PAGES = '/sys/kernel/mm/transparent_hugepage/enabled';

const run = ([program, ...args]: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8' }).trim();

export function describeMachine(folder: string): Record<string, unknown> {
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
  return {
    ...machine,
    fileSystem: run(['findmnt', '--noheadings', '--output=FSTYPE', '--target', folder]),
    hugePages: existsSync(HUGE_PAGES) && /\[(.*)\]/.exec(readFileSync(HUGE_PAGES, 'utf8'))?.[1],
  };
}
