// Many files, on a new ext4 volume.
import { COMMAND, RANDOM, shell } from '../contenders';
import { peerProgram } from '../peer-programs';
import type { Contender, Suite } from '../suite';
import { TYPES } from './contents';

const FILES = 100_000;
const FANOUT = 100;

export function set(
  name: string,
  count: number,
  size: string,
  content: string[],
  ...flags: string[]
): Contender {
  const job = (folder: string): string[] => [
    ...COMMAND,
    ...[`${folder}/${name}`, size, '--count', `${count}`, '--parents', '--quiet', ...content],
  ];
  return {
    bytes: count * 4096,
    leaves: size.includes('..') ? 'any length' : undefined,
    command: (folder) => [...job(folder), ...flags],
    verify: (folder) => [...job(folder), '--check', '--io', 'buffered'],
  };
}

const flat = (count: number): Contender => set('f{n}', count, '4KiB', ['--zeros']);
export const tree = (count: number, content: string[], ...flags: string[]): Contender =>
  set('{dir}/f{n}', count, '4KiB', [...content, '--fanout', `${FANOUT}`], ...flags);
const mixed = (...flags: string[]): Contender =>
  set('{dir}/f{n}', 1500, '1KB..10MB', [...RANDOM, '--spread', 'log', '--fanout', '10'], ...flags);

export function fileLoop(way: string, threads: number, count: number, fanout?: number): Contender {
  const numbers = fanout ? [threads, count, fanout] : [threads, count];
  return {
    bytes: count * 4096,
    needs: ['file_loop'],
    command: (root) => [peerProgram('file_loop'), root, way, ...numbers.map(String)],
  };
}

// From within the folder, since fs_mark takes only a short path.
const peer = (command: string): Contender => ({
  ...shell(FILES * 4096, `mkdir "$1" && cd "$1" && exec ${command}`),
  needs: [command.split(' ')[0]],
});
const RCLONE = `rclone test makefiles --quiet --config /dev/null --files-per-directory ${FANOUT}`;

export const checking = (made: (...flags: string[]) => Contender): Contender => ({
  ...made('--check'),
  input: made(),
  verify: undefined,
});

const many: Suite = {
  title: '100,000 files of 4 KiB',
  volume: 'ext4',
  volumeMiB: 1024,
  contenders: {
    'one folder': flat(FILES),
    'C loop, one folder': { ...flat(FILES), ...fileLoop('unnamed', 2, FILES) },
    'C loop, a tree': fileLoop('unnamed', 2, FILES, FANOUT),
    'a tree, random': tree(FILES, RANDOM),
    rclone: peer(`${RCLONE} --files ${FILES} --min-file-size 4k --max-file-size 4k .`),
    'a tree, in place': tree(FILES, ['--zeros'], '--in-place'),
    'fs_mark -t 2': peer(
      `fs_mark -d . -k -t 2 -n ${FILES / 2} -s 4096 -S 0 -D ${FILES / FANOUT} -N ${FANOUT} -l /dev/null`,
    ),
    'a tree, --check': checking((...flags) => tree(FILES, RANDOM, ...flags)),
    '10,000, Node engine': tree(FILES / 10, RANDOM, '--engine', 'node'),
  },
  comparisons: [
    ['one folder', 'C loop, one folder'],
    ['a tree, random', 'C loop, a tree'],
    ['a tree, random', 'rclone'],
    ['a tree, random', 'fs_mark -t 2'],
    ['a tree, in place', 'fs_mark -t 2'],
  ],
};

const spread: Suite = {
  title: 'A tree of 1,500 files of 1KB..10MB, with --spread log',
  volume: 'ext4',
  contenders: { writing: mixed(), '--check': checking(mixed) },
  comparisons: [],
};

const million: Suite = {
  title: 'Time and memory as a tree grows',
  volume: 'ext4',
  volumeMiB: 6144,
  contenders: { '100,000': tree(FILES, RANDOM), '1,000,000': tree(10 * FILES, RANDOM) },
  comparisons: [['1,000,000', '100,000']],
};

const SMALL_TYPES = ['csv', ...TYPES];
const smallFiles = (content: string[]): Contender => ({
  ...set('f{n}', 10_000, '10KB', content),
  bytes: 10_000 * 10_000,
});

const small: Suite = {
  title: '10,000 files of 10 KB',
  volume: 'ext4',
  volumeMiB: 256,
  contenders: {
    '--random': smallFiles(RANDOM),
    ...Object.fromEntries(
      SMALL_TYPES.map((type) => [type, smallFiles(['--type', type, '--seed', '7'])]),
    ),
  },
  comparisons: SMALL_TYPES.map((type) => [type, '--random']),
};

export const SETS: Record<string, Suite> = { small, many, spread, million };
