// Under --rate, each write ends with a line. strace shows the writes of both engines.
import { expect } from 'vitest';
import { streamed } from '../support/product';
import { recipeIn } from '../support/recipes';
import { flagsOf } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const LF = 10;
const TO_FILE = ['out', '--in-place'];
const LOG = { template: '{{clock}} {{words(1,30)}}', seed: 7 };

/** Resolves to what each write has added to the file `out`. */
async function writesOf(dir, args, rest = '') {
  const env = Object.fromEntries(args.map((word, i) => [`WORD${i}`, word]));
  const words = args.map((_, i) => `"$WORD${i}"`).join(' ');
  const { status, stderr } = await dir.shell(
    `rm -f out calls.*
    strace -ff -ttt -y -s 0 -o calls -e write,pwrite64,vmsplice "$NODE" "$COMMAND" ${words} -q ${rest}`,
    { env },
  );
  expect(status, stderr).toBe(0);
  const { stdout } = await dir.shell('cat calls.* | sort -n');
  const calls = stdout.matchAll(/\(\d+<[^>]*\/(?:out|fifo)>,.* = (\d+)$/gm);
  const bytes = dir.read('out');
  let offset = 0;
  const writes = [...calls].map(([, length]) => {
    offset += Number(length);
    return bytes.subarray(offset - length, offset);
  });
  expect(offset).toBe(bytes.length);
  return writes;
}

const cutOnes = (writes) => writes.filter((write) => write.at(-1) !== LF).map(String);
const linesIn = (bytes) => `${bytes}`.split('\n').length - 1;

onBothEngines((test, engine) => {
  test.for([
    LOG,
    { line: 'tick', eol: 'crlf' },
    { line: 'x'.repeat(9000) },
    { hex: '610a0a62' },
    { type: 'csv', seed: 7 },
    { type: 'json', seed: 7 },
    { type: 'txt', seed: 7 },
    { records: true, seed: 7 },
    { sequence: true },
    { randomText: true, alphabet: 'aé', width: 50, seed: 7 },
  ])('%# is written in whole lines, across buffers too', async (content, { dir }) => {
    const size = 60_007;
    const expected = await streamed({ ...content, size, engine });
    for (const rate of ['300KB', `${Math.ceil(linesIn(expected) * 5)}lines`]) {
      const job = [`${size}`, ...flagsOf(content), '--rate', rate, '--buffer-size', '4KiB'];
      const writes = await writesOf(dir, [...TO_FILE, ...job]);
      expect([writes.length > 5, cutOnes(writes.slice(0, -1))]).toEqual([true, []]);
      expect(dir.read('out')).toBeBytes(expected);
    }
  });

  test('a step holds a fiftieth of the rate, or one line', async ({ dir }) => {
    const steps = async (...job) => (await writesOf(dir, [...TO_FILE, ...job])).map(linesIn);
    expect(await steps('50lines', ...flagsOf(LOG), '--rate', '1000rows/s')).toEqual([20, 20, 10]);
    expect(await steps('3lines', '--line', 'tick', '--rate', '100')).toEqual([1, 1, 1]);
    expect(await steps('5lines', '--line', 'tick', '--rate', '600')).toEqual([2, 2, 1]);
  });

  test('a pipe gets writes that it keeps whole', async ({ dir }) => {
    const job = ['-', '5000lines', ...flagsOf(LOG), '--rate', '50000lines'];
    await dir.shell('mkfifo fifo');
    const writes = await writesOf(dir, job, '> fifo & cat fifo > out; wait $!');
    expect([cutOnes(writes), writes.filter(({ length }) => length > 4096)]).toEqual([[], []]);
  });

  test('--io direct yields to whole lines only where a reader may watch', async ({ dir }) => {
    const job = { size: '1MB', line: 'tick', rate: '50MB', io: 'direct', force: true };
    expect((await dir.fill('f', job)).io).toBe('direct');
    expect((await dir.fill('f', { ...job, inPlace: true })).io).toBe('buffered');
  });

  test('two jobs append to one log', async ({ dir }) => {
    await dir.shell(`for name in a b; do
      fastfill - 1000lines --template "$name {{row}} {{words}}." --rate 2000lines -q >> log &
    done; wait`);
    const lines = `${dir.read('log')}`.trimEnd().split('\n');
    for (const name of 'ab') {
      const rows = lines
        .map((line) => line.match(`^${name} (\\d+) [a-z ]+\\.$`)?.[1])
        .filter(Boolean);
      expect(rows).toEqual(Array.from({ length: 1000 }, (_, row) => `${row + 1}`));
    }
  });

  test.for(['copytruncate', 'create'])(
    'the recipe of a log survives logrotate with %s',
    async (way, { dir }) => {
      dir.write('rotate.conf', `"${dir.path('app.log')}" {\n rotate 1\n ${way}\n}\n`);
      const recipe = recipeIn('recipes.md', 'A log that grows').replace(/\d+lines/, '200lines');
      const started = Date.now();
      const { status, stderr } = await dir.shell(`set -e
        (${recipe}) &
        until [ -s app.log ]; do sleep 0.05; done
        /usr/sbin/logrotate --force --state state rotate.conf; wait $!`);
      expect(status, stderr).toBe(0);
      const [old, current] = [`${dir.read('app.log.1')}`, `${dir.read('app.log')}`];
      const lines = `${old}${current}`.trimEnd().split('\n');
      expect(lines.filter((line) => !/^\d{4}-\S+Z (INFO|WARN) [\w .]+$/.test(line))).toEqual([]);
      // After a rename, the job goes on writing to the file that it has open.
      expect(current === '').toBe(way === 'create');

      const [first, last] = [lines[0], lines.at(-1)].map((line) => Date.parse(line.split(' ')[0]));
      expect(last - first).toBe(1990);
      expect([first >= started, last <= Date.now()]).toEqual([true, true]);
    },
  );
});
