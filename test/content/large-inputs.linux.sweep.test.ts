// Input files of millions of entries take little of the heap, can be cancelled, and have limits.
import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { COMMAND, rejection, streamed } from '../support/product';
import { onBothEngines, test } from '../support/scratch';

const numbered = (count, spell, separator) =>
  Array.from({ length: count }, (_, i) => spell(10_000_000 + i)).join(separator);

// The hashes are those of release 26e9aef, which needed a far larger heap for each.
const JOBS = {
  list: [
    () => numbered(1e6, (i) => `city-${i}`, '\n'),
    '--columns a:list(x) --list x=input',
    '800aa8bbb92a57b6',
  ],
  words: [
    () => numbered(1e6, (i) => (i % 9 ? i.toString(36) : `-é"${i}`), '\r\n'),
    '--columns a:words --words input',
    '352b07d7068c6352',
  ],
  records: [
    () => numbered(1e6, (i) => ` é${i}`, '\n'),
    '--records --words input',
    'b896720680e750fb',
  ],
  pick: [
    () => `{{pick(${numbered(1e6, (i) => `v${i % 777_777}`, ',')})}}`,
    '--template-file input',
    'c8488fe6c064d64b',
  ],
  weights: [
    () => `a:pick(${numbered(300_000, (i) => `v${i % 777_777}=${i % 7}`, ',')})`,
    '--columns-file input',
    'c0f8e2b2f67356dd',
  ],
};

onBothEngines((test) => {
  test.for(Object.keys(JOBS))(
    'a large %s keeps its bytes in a heap of 64 MB',
    async (name, { dir }) => {
      const [input, flags, hash] = JOBS[name];
      dir.write('input', input());
      const size = name === 'records' ? '30KB' : '999rows';
      const job = [COMMAND, '-', size, '--seed', '7', ...flags.split(' ')];
      const { status, data, stderr } = await dir.run(process.execPath, [
        '--max-old-space-size=64',
        ...job,
      ]);
      expect(status, stderr).toBe(0);
      expect(createHash('sha256').update(data).digest('hex').slice(0, 16)).toBe(hash);
    },
  );
});

test('a hundred fields share one list, whose entries they all give', async ({ dir }) => {
  dir.write(
    'input',
    numbered(1e6, (i) => `city-${i}`, '\n'),
  );
  const program = async ({ fillBuffer }) => {
    const columns = Array.from({ length: 100 }, (_, i) => `c${i}:list(x)`).join();
    const job = { size: '9rows', columns, list: { x: 'input' }, seed: 7 };
    const native = await fillBuffer({ ...job, engine: 'native' });
    const isSame = native.equals(await fillBuffer({ ...job, engine: 'node' }));
    // Not maxRSS, which a process inherits from its parent.
    const status = require('node:fs').readFileSync('/proc/self/status', 'latin1');
    const peakKiB = Number(/VmHWM:\s*(\d+)/.exec(status)[1]);
    // A copy for each field would be 1,400 MB.
    console.log(isSame, peakKiB < 500_000);
  };
  expect((await dir.script(program)).stdout).toBe('true true\n');
});

test.for([
  ['50,000,000 words', '', 'a\n', 50_000_001, '--records --words input'],
  ['1,000,000 lines', '', 'a\n', 30_000_000, '--columns a:list(x) --list x=input'],
  ['20,000,000 values', '{{pick(', 'a,', 20_000_001, '--template-file input'],
  ['5,000,000 weights', 'a:pick(', 'a=1,', 5_000_001, '--columns-file input'],
])(
  'the limit of %s is enforced while reading',
  async ([limit, start, unit, count, flags], { dir }) => {
    dir.write('input', `${start}${unit.repeat(count)}}}`);
    const job = [COMMAND, 'file', '1MB', ...flags.split(' ')];
    const { status, stderr } = await dir.run(process.execPath, [
      '--max-old-space-size=128',
      ...job,
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`past the limit of ${limit}`)]);
  },
);

// Each input has a fault at its very end, so a job that reads it all gives another error.
test.for([
  ['words', { records: true }, () => `${'a\n'.repeat(2e7)}${'a'.repeat(300)}`],
  ['templateFile', {}, () => `{{pick(${'a,'.repeat(1e7)}}}`],
  ['columnsFile', {}, () => `${'#\n'.repeat(2e7)}(`],
  [
    'lineFile',
    { encoding: 'shift_jis' },
    () => Buffer.from(`${'\x82\xa0'.repeat(5e7)}\xff`, 'latin1'),
  ],
  ['from', {}, () => `${'\0\0\0\x08free'.repeat(8e6)}x`],
])('the reading of a large %s can be cancelled', async ([name, more, input], { dir }) => {
  const job = { size: '1GB', ...more, [name]: dir.write('input', input()) };
  const error = await rejection(dir.fill('file', { ...job, signal: AbortSignal.timeout(150) }));
  expect(error.name).toBe('AbortError');
});

test('characters that straddle the pieces of a large text file are kept', async ({ dir }) => {
  const text = `ab${'😀'.repeat(600_000)}\n`;
  const lineFile = dir.write('input', Buffer.from(`\ufeff${text}`, 'utf16le'));
  expect(await streamed({ size: '1lines', lineFile })).toBeBytes(text);
});
