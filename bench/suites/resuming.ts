// Going on with a set, and repairing one. Each job has two sizes that are ten times apart.
import { RANDOM, reading } from '../contenders';
import type { Contender, Suite } from '../suite';
import { checking, set, tree } from './sets';

const FILE_BYTES = 4096;
const grouped = (count: number): string => count.toLocaleString('en-US');

const resume: Suite = {
  title: 'Going on with 100,000 files that are all complete',
  volume: 'ext4',
  volumeMiB: 1024,
  contenders: {
    '--resume': reading(tree(100_000, RANDOM), tree(100_000, RANDOM, '--resume')),
    find: reading(tree(100_000, RANDOM), {
      bytes: 0,
      command: (folder) => ['find', folder, '-type', 'f', '-fprintf', '/dev/null', '%s\n'],
    }),
  },
  comparisons: [['--resume', 'find']],
};

/** Resumes a tree that lacks the files whose number ends in one of `digits`. */
function withGaps(count: number, digits: string): Contender {
  const script = `folder=$1; shift; "$@" && find "$folder" -name 'f*[${digits}]' -delete`;
  const input: Contender = {
    bytes: 0,
    command: (folder) => ['sh', '-c', script, 'sh', folder, ...tree(count, RANDOM).command(folder)],
  };
  return { ...tree(count, RANDOM, '--resume'), input };
}

/** For each size, a job and the rival that it is set against. */
function pairs(
  counts: number[],
  pairOf: (count: number) => Record<string, Contender>,
): Pick<Suite, 'contenders' | 'comparisons'> {
  const all = counts.map(pairOf);
  const namesOf = (pair: object): [string, string] => [Object.keys(pair)[0], Object.keys(pair)[1]];
  return { contenders: Object.assign({}, ...all), comparisons: all.map(namesOf) };
}

const gaps: Suite = {
  title: 'Going on with a tree that lacks every other file',
  volume: 'ext4',
  volumeMiB: 2048,
  ...pairs([20_000, 200_000], (count) => ({
    [`half of ${grouped(count)}`]: withGaps(count, '02468'),
    [`making all ${grouped(count)}`]: tree(count, RANDOM),
  })),
};

const slowGaps: Suite = {
  title: 'Going on with a tree that lacks every fifth file, where each call takes 2 ms',
  delayMs: 2,
  ...pairs([300, 3000], (count) => ({
    [`${count / 5} of ${grouped(count)}`]: {
      ...withGaps(count, '05'),
      written: (FILE_BYTES * count) / 5,
    },
    [`a flat set of ${count / 5}`]: set('f{n}', count / 5, '4KiB', RANDOM),
  })),
};

const repair: Suite = {
  title: 'Repairing a tree that is healthy',
  volume: 'ext4',
  volumeMiB: 1024,
  ...pairs([10_000, 100_000], (count) => ({
    [`--repair of ${grouped(count)}`]: {
      ...tree(count, RANDOM, '--repair'),
      input: tree(count, RANDOM),
    },
    [`--check of ${grouped(count)}`]: checking((...flags) => tree(count, RANDOM, ...flags)),
  })),
};

export const RESUMING: Record<string, Suite> = { resume, gaps, 'slow-gaps': slowGaps, repair };
