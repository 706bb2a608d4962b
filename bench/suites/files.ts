// One large file.
import * as c from '../contenders';
import type { Contender, Suite } from '../suite';
import { CSV, roughly } from './contents';

const { fastfill, GB, LINE, RANDOM, RECORDS, shell, withHugePages } = c;
const SIZE = 10 * GB;
const YES = 'yes "$(cat "$3")" | head -c "$2" > "$1"';

const AWK_RECORDS = `awk -v size="$2" 'BEGIN {
  split("Yellow Bus Apple River Mountain Cat Window Green", first); split("yellow bus apple river mountain cat window green", word)
  while (done < size) {
    line = int(1 + rand() * 99999999) ". " first[int(1 + rand() * 8)]
    for (more = int(rand() * 4); more > 0; more--) line = line " " word[int(1 + rand() * 8)]
    print line; done += length(line) + 1
  }
}' | head -c "$2" > "$1"`;

const TUNED = ['dd, direct', 'fio, direct'];
const HUGE = ['dd, direct, huge pages', 'fio, direct, huge pages'];

function tunedPeers(ddFlags: string[], fioFlags: string[]): Record<string, Contender> {
  const peers = [c.dd(SIZE, 'bs=16M', 'oflag=direct', ...ddFlags), c.fio(SIZE, ...fioFlags)];
  return Object.fromEntries(
    peers.flatMap((peer, i) => [
      [TUNED[i], peer],
      [HUGE[i], withHugePages(peer)],
    ]),
  );
}

const main: Suite = {
  title: 'A repeated line, until the command returns',
  contenders: {
    fastfill: fastfill(SIZE, LINE),
    'bare C loop': c.writeLoop(SIZE, 'direct', 4),
    'fastfill, Node engine': fastfill(SIZE, LINE, '--engine', 'node'),
    ...tunedPeers([], []),
    'dd bs=1M': c.dd(SIZE, 'bs=1M'),
    'yes | head -c': shell(SIZE, YES, LINE),
    'PowerShell loop': c.powershellLoop(SIZE),
  },
  comparisons: [
    ['fastfill', 'bare C loop'],
    ['fastfill', 'yes | head -c'],
    ['fastfill', 'PowerShell loop'],
    ['fastfill', ...TUNED],
    ['fastfill', ...HUGE],
    ['fastfill, Node engine', 'dd bs=1M'],
    ['fastfill, Node engine', 'yes | head -c'],
  ],
};

const quick: Suite = {
  title: 'A short tour',
  contenders: {
    'a line': fastfill(4 * GB, LINE),
    'bare C loop': c.writeLoop(4 * GB, 'direct', 4),
    'fio, direct': c.fio(4 * GB),
    'yes | head -c': shell(GB, YES, LINE),
    '--random': fastfill(4 * GB, RANDOM),
    CSV: fastfill(2 * GB, CSV),
    Faker: roughly(0.01 * GB, 'faker'),
  },
  comparisons: [
    ['a line', 'bare C loop'],
    ['a line', 'fio, direct'],
    ['a line', 'yes | head -c'],
    ['--random', 'a line'],
    ['CSV', 'Faker'],
  ],
};

const sync: Suite = {
  title: 'A repeated line, until it is on stable storage',
  contenders: {
    'fastfill --sync': fastfill(SIZE, LINE, '--sync'),
    'bare C loop': c.writeLoop(SIZE, 'direct', 4, 'sync'),
    ...tunedPeers(['conv=fsync'], ['--end_fsync=1']),
  },
  comparisons: [
    ['fastfill --sync', 'bare C loop'],
    ['fastfill --sync', ...TUNED],
    ['fastfill --sync', ...HUGE],
  ],
};

const generated: Suite = {
  title: 'Generated content to a file',
  contenders: {
    '--line-file': fastfill(SIZE, LINE),
    '--random': fastfill(SIZE, RANDOM),
    '--records': fastfill(SIZE, RECORDS),
    '--records, one core, no file': c.onOneCore(fastfill(SIZE, RECORDS, '--threads', '1')),
    '--sequence': fastfill(SIZE, ['--sequence']),
    '--random-text': fastfill(SIZE, ['--random-text', '--seed', '7']),
    '--random, Node engine': fastfill(2 * GB, RANDOM, '--engine', 'node'),
    '--records, Node engine': fastfill(GB, RECORDS, '--engine', 'node'),
    'fio, refill_buffers': c.fio(SIZE, '--refill_buffers'),
    'head -c /dev/urandom': shell(GB, 'head -c "$2" /dev/urandom > "$1"'),
    awk: { ...shell(0.2 * GB, AWK_RECORDS), needs: ['awk'] },
    'seq -w': shell(0.2 * GB, 'seq -w 0 999999999999999 | head -c "$2" > "$1"', ['--sequence']),
  },
  comparisons: [
    ['--random', '--line-file'],
    ['--random', 'fio, refill_buffers'],
    ['--random', 'head -c /dev/urandom'],
    ['--records', '--records, one core, no file'],
    ['--records', 'awk'],
    ['--sequence', 'seq -w'],
  ],
};

const random: Suite = {
  title: 'Random bytes against a line, and against the least work that new bytes need',
  contenders: {
    '--line-file': fastfill(SIZE, LINE),
    '--random': fastfill(SIZE, RANDOM),
    'C loop that refills its buffers': c.writeLoop(SIZE, 'fresh', 3),
  },
  comparisons: [
    ['--random', '--line-file'],
    ['--random', 'C loop that refills its buffers'],
    ['C loop that refills its buffers', '--line-file'],
  ],
};

const readBack = (contender: Contender): Contender => ({
  ...contender,
  input: fastfill(contender.bytes, RANDOM, '--io', 'direct'),
});

const check: Suite = {
  title: 'Checking random data that is not in the cache',
  contenders: {
    '--check': readBack(fastfill(4 * GB, RANDOM, '--check')),
    sha256sum: readBack(shell(4 * GB, 'sha256sum "$1"')),
  },
  comparisons: [['--check', 'sha256sum']],
};

const scale: Suite = {
  title: 'Time and memory as the size grows',
  contenders: Object.fromEntries(
    [1, 3, 30].flatMap((size) => [
      [`${size} GB`, fastfill(size * GB, LINE)],
      [`${size} GB, Node engine`, fastfill(size * GB, LINE, '--engine', 'node')],
    ]),
  ),
  comparisons: [['30 GB', '3 GB']],
};

const NODE_SIZES = [1, 2, 4, 10];

// A virtual machine's first touch of free memory can be slower than its disk. Without this, whoever
// runs second would get the pages that the first has paid for.
const withWarmMemory = (contender: Contender): Contender => ({
  ...contender,
  input: shell(Math.min(contender.bytes, 4 * GB), 'head -c "$2" /dev/zero > "$1" && rm "$1"'),
});

const nodeEngine: Suite = {
  title: 'The Node engine and a loop of fs.writeSync',
  contenders: Object.fromEntries(
    NODE_SIZES.flatMap((size) => [
      [`${size} GB`, withWarmMemory(fastfill(size * GB, LINE, '--engine', 'node'))],
      [`${size} GB, loop`, withWarmMemory(c.inNode(size * GB, 'pattern', LINE))],
    ]),
  ),
  comparisons: NODE_SIZES.map((size) => [`${size} GB`, `${size} GB, loop`]),
};

const NODE_JOBS = [2, 10].flatMap((size) => [
  { name: `${size} GB of a line`, bytes: size * GB, content: LINE },
  { name: `${size} GB of --random`, bytes: size * GB, content: RANDOM },
]);

const nodeAuto: Suite = {
  title: "The Node engine's default against both ways of writing",
  contenders: Object.fromEntries(
    NODE_JOBS.flatMap(({ name, bytes, content }) =>
      ['auto', 'direct', 'buffered'].map((io) => [
        `${name}, ${io}`,
        fastfill(bytes, content, '--engine', 'node', '--io', io),
      ]),
    ),
  ),
  comparisons: NODE_JOBS.map(({ name }) => [
    `${name}, auto`,
    `${name}, direct`,
    `${name}, buffered`,
  ]),
};

// Reading a terabyte back would take minutes, so a thousandth of it, near its end, is checked.
const cloneOn = (volume: string): Suite => ({
  title: `--clone on a volume of 1 GB, ${volume}`,
  volume,
  volumeMiB: 1024,
  contenders: {
    '1 TB': {
      ...fastfill(1000 * GB, LINE, '--clone'),
      content: undefined,
      verify: fastfill(1000 * GB, LINE, '--check', '--part', '1000/1000').command,
    },
  },
  comparisons: [],
});

export const FILES: Record<string, Suite> = {
  quick,
  main,
  sync,
  generated,
  random,
  check,
  scale,
  'node-engine': nodeEngine,
  'node-auto': nodeAuto,
  'clone-xfs': cloneOn('xfs'),
  'clone-btrfs': cloneOn('btrfs'),
};
