import { devNull } from 'node:os';
import { join } from 'node:path';
import { pathOfPeer, peerProgram } from './peer-programs';
import { type Contender, ROOT } from './suite';

export const GB = 1e9;
const DD_BLOCK = 16 << 20;
const LINE_FILE = join(ROOT, 'bench', 'line.txt');
const ZEROS = ['--zeros'];
export const COMMAND = [process.execPath, join(ROOT, 'bin', 'fastfill.js')];
export const LINE = ['--line-file', LINE_FILE];
export const RANDOM = ['--random', '--seed', '7'];
export const RANDOM_TEXT = ['--random-text', '--seed', '7'];
export const RECORDS = ['--records', '--seed', '7'];

const roundDown = (bytes: number, unit: number): number => bytes - (bytes % unit);

export function fastfill(bytes: number, content: string[], ...flags: string[]): Contender {
  return {
    bytes,
    content,
    command: (file) => [...COMMAND, file, `${bytes}`, ...content, '-q', ...flags],
  };
}

/** The script sees the file as $1, the size as $2, the line's file as $3, and fastfill as "$4" "$5". */
export function shell(bytes: number, script: string, content?: string[]): Contender {
  return {
    bytes,
    content,
    command: (file) => ['sh', '-c', script, 'sh', file, `${bytes}`, LINE_FILE, ...COMMAND],
  };
}

export function inNode(bytes: number, program: string, content?: string[]): Contender {
  return {
    bytes,
    content,
    command: (file) => [process.execPath, peerProgram('in-node.js'), program, file, `${bytes}`],
  };
}

export function writeLoop(
  size: number,
  way: string,
  inFlight: number,
  ...flags: string[]
): Contender {
  const bytes = roundDown(size, 4096);
  const rest = [`${bytes}`, LINE_FILE, way, `${inFlight}`, ...flags];
  return {
    bytes,
    content: LINE,
    needs: ['write_loop'],
    command: (file) => [peerProgram('write_loop'), file, ...rest],
  };
}

// dd and fio write zeros, which costs them least.
export function dd(size: number, ...flags: string[]): Contender {
  const bytes = roundDown(size, DD_BLOCK);
  const common = ['if=/dev/zero', `count=${bytes}`, 'iflag=count_bytes', 'status=none'];
  return {
    bytes,
    content: ZEROS,
    needs: ['dd'],
    command: (file) => ['dd', `of=${file}`, ...common, ...flags],
  };
}

export function fio(size: number, ...flags: string[]): Contender {
  const bytes = roundDown(size, DD_BLOCK);
  const tuned = ['--rw=write', '--direct=1', '--ioengine=libaio', '--bs=4M', '--iodepth=4'];
  const refills = flags.includes('--refill_buffers');
  const data = refills ? [] : ['--zero_buffers', '--scramble_buffers=0'];
  return {
    bytes,
    content: refills ? undefined : ZEROS,
    needs: ['fio'],
    command: (file) => [
      'fio',
      '--name=fill',
      `--filename=${file}`,
      `--size=${bytes}`,
      ...tuned,
      ...data,
      ...flags,
    ],
  };
}

export function powershellLoop(bytes: number): Contender {
  const script = join(ROOT, 'bench', 'peers', 'file-stream.ps1');
  const program = (): string => pathOfPeer('powershell') ?? 'powershell';
  return {
    bytes,
    content: LINE,
    needs: ['powershell'],
    env: {
      POWERSHELL_TELEMETRY_OPTOUT: '1',
      POWERSHELL_UPDATECHECK: 'Off',
      DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
    },
    command: (file) => [program(), '-NoProfile', '-File', script, file, `${bytes}`, LINE_FILE],
  };
}

/** The same contender, with the package in this folder of build-bench/. */
export function fromPackage(folder: string, contender: Contender): Contender {
  const root = join(ROOT, 'build-bench', folder);
  const other = join(root, 'bin', 'fastfill.js');
  return {
    ...contender,
    env: { ...contender.env, FASTFILL_PACKAGE: root },
    command: (file) => contender.command(file).map((word) => (word === COMMAND[1] ? other : word)),
  };
}

/** The output is made first, and only the second command is timed. */
export function reading(made: Contender, reader: Contender): Contender {
  return { ...reader, bytes: made.bytes, input: made, content: undefined };
}

export function withHugePages(contender: Contender): Contender {
  return { ...contender, env: { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' } };
}

// Without this, glibc makes a Node program fault in each new buffer, and it runs several times slower.
export function keepingItsHeap(contender: Contender): Contender {
  const GLIBC_TUNABLES =
    'glibc.malloc.trim_threshold=268435456:glibc.malloc.mmap_threshold=33554432';
  return { ...contender, env: { GLIBC_TUNABLES } };
}

export function discarding({ bytes, command }: Contender): Contender {
  return { bytes, leaves: 'nothing', command: () => command(devNull) };
}

export function onOneCore({ bytes, command }: Contender): Contender {
  return {
    bytes,
    leaves: 'nothing',
    command: () => ['taskset', '--cpu-list', '0', ...command(devNull)],
  };
}

export const BARE_NODE: Contender = {
  bytes: 0,
  leaves: 'nothing',
  command: () => [process.execPath, '-e', '0'],
};
