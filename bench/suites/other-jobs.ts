import * as c from '../contenders';
import type { Contender, Suite } from '../suite';

const { discarding, fastfill, GB, inNode, LINE, onOneCore, RANDOM, RECORDS, shell } = c;

const memory: Suite = {
  title: 'Generators on one core, with no file',
  contenders: {
    '--random': onOneCore(fastfill(40 * GB, RANDOM, '--threads', '1', '--buffer-size', '256K')),
    'node:crypto': c.keepingItsHeap(onOneCore(inNode(4 * GB, 'cipher'))),
    '--records': onOneCore(fastfill(4 * GB, RECORDS, '--threads', '1', '--buffer-size', '256K')),
    '--random-text': onOneCore(
      fastfill(20 * GB, c.RANDOM_TEXT, '--threads', '1', '--buffer-size', '256K'),
    ),
    'Node, line by line': onOneCore(inNode(0.1 * GB, 'records')),
  },
  comparisons: [
    ['--random', 'node:crypto'],
    ['--records', 'Node, line by line'],
  ],
};

const PIPED_LINES = [100, 1001, 4095];

const piped = (lineLength: number): Contender =>
  discarding(
    shell(10 * GB, `"$4" "$5" - "$2" --line ${'a'.repeat(lineLength - 1)} -q | cat > "$1"`),
  );

const streams: Suite = {
  title: 'Pipes',
  contenders: {
    ...Object.fromEntries(
      [2, ...PIPED_LINES].map((length) => [`lines of ${length} | cat`, piped(length)]),
    ),
    'yes | head -c | cat': discarding(
      shell(2 * GB, 'yes "$(cat "$3")" | head -c "$2" | cat > "$1"'),
    ),
  },
  comparisons: [
    ...PIPED_LINES.map((length): [string, string] => [
      `lines of ${length} | cat`,
      'lines of 2 | cat',
    ]),
    ['lines of 100 | cat', 'yes | head -c | cat'],
  ],
};

const start: Suite = {
  title: 'Jobs that are all start-up',
  isBrief: true,
  contenders: {
    'node -e 0': c.BARE_NODE,
    '1 KB': fastfill(1000, LINE),
    '--reserve, 10 GB': { ...fastfill(10 * GB, ['--reserve']), content: undefined },
  },
  comparisons: [
    ['1 KB', 'node -e 0'],
    ['--reserve, 10 GB', 'node -e 0'],
  ],
};

const fills = Object.entries({ Line: ['--line', 'a'], Random: RANDOM, Records: RECORDS }).flatMap(
  ([name, content]) =>
    ['native', 'node'].map((engine): [string, Contender] => [
      `fill, ${name.toLowerCase()}, ${engine}`,
      {
        ...inNode(4096, `fill${name}`, content),
        prints: 'seconds',
        env: { FASTFILL_ENGINE: engine },
      },
    ]),
);

const calls: Suite = {
  title: 'One call of the library, for 4 KiB',
  isBrief: true,
  contenders: {
    writeFile: { ...inNode(4096, 'writeFile'), prints: 'seconds' },
    'write-file-atomic': { ...inNode(4096, 'writeFileAtomic'), prints: 'seconds' },
    ...Object.fromEntries(fills),
  },
  comparisons: [
    ...fills.map(([name]): [string, string] => [name, 'writeFile']),
    [fills[0][0], 'write-file-atomic'],
  ],
};

const portable: Suite = {
  title: 'A repeated line, with peers that Windows has too',
  contenders: {
    fastfill: fastfill(2 * GB, LINE),
    '--io direct': fastfill(2 * GB, LINE, '--io', 'direct'),
    '--io buffered': fastfill(2 * GB, LINE, '--io', 'buffered'),
    '--buffer-size 16MiB': fastfill(2 * GB, LINE, '--buffer-size', '16MiB'),
    '--buffer-size 64MiB': fastfill(2 * GB, LINE, '--buffer-size', '64MiB'),
    'a FileStream loop in PowerShell': c.powershellLoop(2 * GB),
    '--engine node': fastfill(2 * GB, LINE, '--engine', 'node'),
    'a loop of fs.writeSync': inNode(2 * GB, 'pattern', LINE),
  },
  comparisons: [
    ['fastfill', '--io direct', '--io buffered'],
    ['fastfill', 'a loop of fs.writeSync'],
    ['--engine node', 'a loop of fs.writeSync'],
    ['fastfill', 'a FileStream loop in PowerShell'],
    ['fastfill', '--buffer-size 16MiB', '--buffer-size 64MiB'],
  ],
};

const FIXED_LINES = { bytes: 58, content: ['--template', '{{clock}} {{uuid}}', '--seed', '7'] };
const RATE_SECONDS = 10;

const rate: Suite = {
  title: `Lines for ${RATE_SECONDS} seconds, with Node's start`,
  contenders: Object.fromEntries(
    [1, 100, 100_000].flatMap((lines) =>
      ['native', 'node'].map((engine) => [
        `${lines} a second, ${engine}`,
        fastfill(
          lines * RATE_SECONDS * FIXED_LINES.bytes,
          FIXED_LINES.content,
          ...['--rate', `${lines}lines`, '--in-place', '--engine', engine],
        ),
      ]),
    ),
  ),
  comparisons: [],
};

export const OTHER_JOBS: Record<string, Suite> = { memory, streams, rate, start, calls, portable };
