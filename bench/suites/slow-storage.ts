// Storage that answers slowly, as modelled by bench/peers/slow_mount.cc.
import { fastfill, RANDOM, reading } from '../contenders';
import type { Contender, Suite } from '../suite';
import { checking, fileLoop, set } from './sets';

const MiB = 1 << 20;

const TREE_FILES = 1600;
const FILES_IN_EACH = 50;

const tree = (...flags: string[]): Contender =>
  set('{dir}/f{n}', TREE_FILES, '4KiB', [...RANDOM, '--fanout', `${FILES_IN_EACH}`], ...flags);

export const SLOW_TREES: Record<string, Contender> = {
  'a new tree': tree(),
  'the tree, replaced': { ...tree('--force'), input: tree() },
  'a new tree, Node engine': tree('--engine', 'node'),
};

const trees: Suite = {
  title: 'A tree of 1,600 files of 4 KiB, where each call takes 1 ms',
  delayMs: 1,
  contenders: {
    ...SLOW_TREES,
    'C loop, 32 threads': fileLoop('renamed', 32, TREE_FILES, FILES_IN_EACH),
  },
  comparisons: Object.keys(SLOW_TREES).map((name) => [name, 'C loop, 32 threads']),
};

const FILES = 16;
const FILE_BYTES = 32 * MiB;
const FIO = ['fio', '--name=f', '--bs=1M', '--zero_buffers', '--scramble_buffers=0'];

const files = (...flags: string[]): Contender => ({
  ...set('f{n}', FILES, `${FILE_BYTES}`, RANDOM, ...flags),
  bytes: FILES * FILE_BYTES,
});

const fioJobs = (...flags: string[]): Contender => ({
  bytes: FILES * FILE_BYTES,
  needs: ['fio'],
  command: (folder) => [
    ...FIO,
    `--filename_format=${folder}/$jobnum`,
    `--numjobs=${FILES}`,
    `--size=${FILE_BYTES}`,
    '--fallocate=none',
    '--create_on_open=1',
    ...flags,
  ],
});

const severalFiles: Suite = {
  title: '16 files of 32 MiB, where each call takes 10 ms',
  delayMs: 10,
  contenders: {
    writing: files(),
    'fio, writing': fioJobs('--rw=write'),
    'fio, writing direct': fioJobs('--rw=write', '--direct=1'),
    checking: checking(files),
    'fio, reading': reading(fioJobs('--rw=write'), fioJobs('--rw=read', '--direct=1')),
  },
  comparisons: [
    ['writing', 'fio, writing', 'fio, writing direct'],
    ['checking', 'fio, reading'],
  ],
};

const LARGE = 2048 * MiB;
const large = (...flags: string[]): Contender => fastfill(LARGE, RANDOM, ...flags);

// The model cannot reserve space. Writes overlap only within the file's length, so fio sets it first.
const fioAtDepth = (direction: string): Contender => ({
  bytes: LARGE,
  needs: ['fio'],
  command: (file) => [
    ...FIO,
    `--filename=${file}`,
    `--size=${LARGE}`,
    `--rw=${direction}`,
    ...['--direct=1', '--ioengine=libaio', '--iodepth=16', '--fallocate=truncate'],
  ],
});

const oneFile: Suite = {
  title: 'One file of 2 GiB, where each call takes 20 ms',
  delayMs: 20,
  contenders: {
    writing: large(),
    'fio, writing at depth 16': fioAtDepth('write'),
    checking: reading(large(), large('--check')),
    'fio, reading at depth 16': reading(large(), fioAtDepth('read')),
  },
  comparisons: [
    ['writing', 'fio, writing at depth 16'],
    ['checking', 'fio, reading at depth 16'],
  ],
};

/** fastfill's own jobs of the last two suites, for a comparison with another build. */
export const SLOW_FILES: Record<string, Contender> = {
  writing: files(),
  checking: checking(files),
};
export const SLOW_FILE: Record<string, Contender> = {
  writing: large(),
  checking: reading(large(), large('--check')),
};

export const SLOW_STORAGE: Record<string, Suite> = {
  'slow-tree': trees,
  'slow-files': severalFiles,
  'slow-file': oneFile,
};
