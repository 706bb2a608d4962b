// What generated content promises, measured from its bytes alone.
import { isUtf8 } from 'node:buffer';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { info, MiB, rejection } from '../support/product';
import { lane, WORDS } from '../support/reference';
import { onBothEngines, test as testInFolder } from '../support/scratch';

const RECORD = /^[1-9]\d*\. [A-Z][a-z]*( [a-z]+){0,3}$/;
const textOf = (record) => record.slice(record.indexOf(' ') + 1);

function linesOf(bytes, eol = '\n') {
  const lines = `${bytes}`.split(eol);
  expect(lines.pop()).toBe('');
  return lines;
}

function blocksOf(bytes, length) {
  return Array.from({ length: bytes.length / length }, (_, i) =>
    bytes.toString('latin1', i * length, (i + 1) * length),
  );
}

testInFolder.for(info().kernels)('the %s kernel is AES-128-CTR', async (kernel, { dir }) => {
  const env = { FASTFILL_AES: kernel, FASTFILL_ENGINE: 'native' };
  expect(JSON.parse((await dir.cli('--info --json', { env })).stdout).kernel).toBe(kernel);
  await dir.cli('file 3000001 --random --seed 7', { env });
  expect(dir.read('file')).toBeBytes(lane('7', 0, 3000001));
});

test('the built-in list has at least 1,024 different plain words', () => {
  expect(new Set(WORDS).size).toBe(WORDS.length);
  expect(WORDS.length).toBeGreaterThanOrEqual(1024);
  expect(WORDS.filter((word) => !/^[a-z]+$/.test(word))).toEqual([]);
});

onBothEngines((test) => {
  test('a drawn seed is reported, new each time, and gives the file again', async ({ dir }) => {
    const first = await dir.fill('a', { size: 100, random: true });
    const second = await dir.fill('b', { size: 100, random: true });
    expect(first.seed).not.toBe(second.seed);
    expect(dir.read('a')).toBeBytes(lane(first.seed, 0, 100));
  });

  test('no stretch of a random file is left zero', async ({ dir }) => {
    const made = await dir.made({ size: 40 * MiB + 123, random: true, seed: 'z', io: 'direct' });
    expect(made.indexOf(Buffer.alloc(8))).toBe(-1);
  });

  test.for([0, 10, 33.3, 50, 90, 100])('gzip saves %d%', async (compressible, { dir }) => {
    const made = await dir.made({ size: 2 * MiB, random: true, seed: 'c', compressible });
    const saved = 100 * (1 - gzipSync(made).length / made.length);
    expect(Math.abs(saved - compressible)).toBeLessThan(5);
  });

  test.for([
    [0, 0],
    [25, 0],
    [66.6, 50],
    [100, 0],
    [10, 100],
  ])('%d% of blocks repeat, at %d% compressible', async ([dedupe, compressible], { dir }) => {
    const options = { size: 4 * MiB, random: true, seed: 'd', dedupe, compressible };
    const blocks = blocksOf(await dir.made(options), 4096);
    expect(Math.abs(100 * (1 - new Set(blocks).size / blocks.length) - dedupe)).toBeLessThan(2);
  });

  test.for(['01', 'abc', 'αβγδεζη', 'aé€😀'])('%s is drawn evenly', async (alphabet, { dir }) => {
    const made = await dir.made({ size: 1e6, randomText: true, seed: 'e', alphabet });
    expect([made.length, isUtf8(made)]).toEqual([1e6, true]);
    const characters = [...`${made}`.trimEnd()];
    const pairs = new Map();
    for (let i = 1; i < characters.length; i++) {
      const pair = characters[i - 1] + characters[i];
      pairs.set(pair, (pairs.get(pair) ?? 0) + 1);
    }
    expect(pairs.size).toBe([...alphabet].length ** 2);
    const mean = characters.length / pairs.size;
    for (const count of pairs.values())
      expect(Math.abs(count - mean)).toBeLessThan(5 * mean ** 0.5);
  });

  test('--width ends every line, and spaces fill a last gap', async ({ dir }) => {
    const options = { size: 24, randomText: true, alphabet: '€', width: 3, eol: 'crlf' };
    expect(await dir.made(options)).toBeBytes('€€€\r\n€€€\r\n  ');
  });

  test('a sequence wraps round, and all is one pass', async ({ dir }) => {
    const options = { sequence: true, alphabet: 'aé', width: 2 };
    expect(await dir.made({ ...options, size: 'all' })).toBeBytes('aa\naé\néa\néé\n');
    expect(await dir.made({ ...options, size: 21 })).toBeBytes('aa\naé\néa\néé\naa\na ');
  });

  test('records are whole at every small size and round a block', async ({ dir }) => {
    const small = Array.from({ length: 40 }, (_, i) => 7 + i);
    for (const size of [...small, 32748, 32749, 32750, 65497, 65498, 65499, MiB]) {
      const made = await dir.made({ size, records: true, seed: `${size}` });
      expect(made).toHaveLength(size);
      expect(linesOf(made).filter((line) => !RECORD.test(line))).toEqual([]);
    }
    expect(await dir.made({ size: 0, records: true })).toHaveLength(0);
    const error = await rejection(dir.made({ size: 6, records: true }));
    expect(error.message).toMatch(/too small for one record.*\n.*7 bytes/);
  });

  test('records keep to --max-number and --eol, and repeat texts', async ({ dir }) => {
    const made = await dir.made({
      size: MiB,
      records: true,
      seed: 'r',
      maxNumber: 12,
      eol: 'crlf',
    });
    const lines = linesOf(made, '\r\n');
    expect(lines.filter((line) => !RECORD.test(line))).toEqual([]);
    const numbers = [...new Set(lines.map((line) => Number.parseInt(line, 10)))];
    expect(numbers.sort((a, b) => a - b)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    expect(new Set(lines.map(textOf)).size).toBeLessThan(lines.length * 0.9);
  });

  test.for([1, 50, 3000])('--distinct %i gives that many texts', async (distinct, { dir }) => {
    const made = await dir.made({ size: 2 * MiB, records: true, seed: 't', distinct });
    expect(new Set(linesOf(made).map(textOf)).size).toBe(distinct);
  });

  test('the lines that end blocks look like the others', async ({ dir }) => {
    const made = await dir.made({ size: 32749 * 200, records: true, seed: 'n' });
    const lasts = blocksOf(made, 32749).map((block) => linesOf(block).at(-1));
    const meanLength = (lines) => lines.join('').length / lines.length;
    expect(Math.abs(meanLength(lasts) - meanLength(linesOf(made)))).toBeLessThan(8);
    expect(lasts.filter((line) => /^\d{7,8}\./.test(line)).length).toBeGreaterThan(190);
    expect(new Set(lasts.map(textOf)).size).toBeGreaterThan(120);
  });
});
