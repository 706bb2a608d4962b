// The measurements behind the defaults.
import { fastfill, GB, LINE, RANDOM, writeLoop } from '../contenders';
import type { Contender, Suite } from '../suite';

const SIZES = { '1 MB': 1e6, '30 MB': 3e7, '300 MB': 3e8, '2 GB': 2 * GB, '10 GB': 10 * GB };

function autoOn(volume?: string, adapt = (contender: Contender): Contender => contender): Suite {
  const sizes = Object.entries(SIZES).filter(([, bytes]) => !volume || bytes <= 2 * GB);
  const modes = ['auto', 'direct', 'buffered'];
  return {
    title: `--io auto on ${volume ?? 'this folder'}`,
    volume,
    contenders: Object.fromEntries(
      sizes.flatMap(([size, bytes]) =>
        modes.map((io) => [`${size}, ${io}`, adapt(fastfill(bytes, LINE, '--io', io))]),
      ),
    ),
    comparisons: sizes.map(([size]) => [`${size}, auto`, `${size}, direct`, `${size}, buffered`]),
  };
}

// prctl(PR_SET_THP_DISABLE), which outlasts exec.
const PRCTL = process.arch === 'arm64' ? 167 : 157;
const NO_HUGE_PAGES = `syscall(${PRCTL}, 41, 1, 0, 0, 0) == 0 or die $!; exec @ARGV`;

const withoutHugePages = (contender: Contender): Contender => ({
  ...contender,
  command: (file) => ['perl', '-e', NO_HUGE_PAGES, ...contender.command(file)],
});

const buffers: Suite = {
  title: 'Buffer size and writes in flight, direct',
  contenders: Object.fromEntries(
    Object.entries({
      '4K': 0.1,
      '64K': 1,
      '256K': 2,
      '1M': 4,
      '2M': 4,
      '4M': 4,
      '8M': 4,
      '16M': 4,
    }).flatMap(([buffer, size]) => {
      const flags = ['--io', 'direct', '--buffer-size', buffer];
      return [
        [`${buffer}, 1 in flight`, fastfill(size * GB, LINE, ...flags, '--threads', '1')],
        [`${buffer}, 4 in flight`, fastfill(size * GB, LINE, ...flags)],
        [`${buffer}, --random`, fastfill(size * GB, RANDOM, ...flags)],
      ];
    }),
  ),
  comparisons: [],
};

const ways: Suite = {
  title: 'Ways to write, in the bare C loop',
  contenders: {
    ...Object.fromEntries(
      [1, 2, 4, 8].map((depth) => [
        `direct, ${depth} in flight`,
        writeLoop(4 * GB, 'direct', depth),
      ]),
    ),
    ...Object.fromEntries(
      [2, 8].map((depth) => [`io_uring, ${depth} in flight`, writeLoop(4 * GB, 'uring', depth)]),
    ),
    buffered: writeLoop(4 * GB, 'buffered', 1),
    RWF_DONTCACHE: writeLoop(4 * GB, 'dontcache', 1),
    'fastfill --io buffered': fastfill(4 * GB, LINE, '--io', 'buffered'),
    'Node engine, direct': fastfill(4 * GB, LINE, '--engine', 'node', '--io', 'direct'),
    'Node engine, buffered': fastfill(4 * GB, LINE, '--engine', 'node', '--io', 'buffered'),
  },
  comparisons: [
    ['direct, 4 in flight', 'io_uring, 2 in flight', 'io_uring, 8 in flight'],
    ['fastfill --io buffered', 'RWF_DONTCACHE'],
    ['Node engine, direct', 'Node engine, buffered'],
  ],
};

export const TUNING: Record<string, Suite> = {
  auto: autoOn(),
  'auto-small-pages': {
    ...autoOn(undefined, withoutHugePages),
    title: '--io auto without huge pages',
  },
  'auto-xfs': autoOn('xfs'),
  'auto-btrfs': autoOn('btrfs'),
  'auto-tmpfs': autoOn('tmpfs'),
  buffers,
  ways,
};
