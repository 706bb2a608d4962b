// --type txt gives readable sentences, at any size.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { createFillStream, rejection, streamed } from '../../support/product';
import { sha256 } from '../../support/reference';
import { onBothEngines, test } from '../../support/scratch';

const TXT = { type: 'txt', seed: 'known' };
const SENTENCE = /^[A-Z][a-z]*( [A-Za-z]+)*\.$/;
const SMALL_SIZES = Array.from({ length: 300 }, (_, size) => size);

function linesOf(bytes, eol = '\n') {
  const lines = `${bytes}`.split(eol);
  expect(lines.pop()).toBe('');
  return lines;
}

// Users keep files and check them with later releases. Never change these hashes.
test.for([
  ['lf', '\n', 'e600d1cd616f2516813d7b9df3232e03'],
  ['crlf', '\r\n', '755d2a3c552b49d6acf220d0327f8a7d'],
])('every small size has whole sentences, with %s', async ([eol, lineEnd, hash]) => {
  const files = [];
  for (const size of SMALL_SIZES) {
    const bytes = await streamed({ ...TXT, size, eol });
    expect(bytes).toHaveLength(size);
    files.push(bytes);
    if (size < 'Hi.'.length + lineEnd.length) continue;
    for (const line of linesOf(bytes, lineEnd)) expect(line).toMatch(SENTENCE);
  }
  expect(sha256(Buffer.concat(files)).slice(0, 32)).toBe(hash);
});

test('a file that is too small for a sentence holds the start of one', async () => {
  const textAt = async (size, eol) => `${await streamed({ ...TXT, size, eol })}`;
  expect(await Promise.all([1, 2, 3].map((size) => textAt(size)))).toEqual(['\n', 'H\n', 'Hi\n']);
  expect([await textAt(1, 'crlf'), await textAt(3, 'crlf')]).toEqual(['H', 'H\r\n']);
});

onBothEngines((test) => {
  test('a large file has short lines, which seldom repeat', async ({ dir }) => {
    const result = await dir.fill('f', { ...TXT, size: 3_000_001 });
    const lines = linesOf(dir.read('f'));
    expect(result).toMatchObject({ bytes: 3_000_001, rows: lines.length, mime: 'text/plain' });
    expect(lines.filter((line) => line.length >= 100 || !SENTENCE.test(line))).toEqual([]);
    expect(new Set(lines).size).toBeGreaterThan(0.999 * lines.length);
    expect(await dir.check('f', { ...TXT, size: 3_000_001 })).toEqual({ ok: true });
    expect((await dir.check('f', { ...TXT, size: 3_000_001, seed: 2 })).ok).toBe(false);
  });

  test('a size in lines can be split into pieces of whole lines', async ({ dir }) => {
    const whole = await dir.made({ ...TXT, size: '1000lines' });
    expect(linesOf(whole)).toHaveLength(1000);
    await dir.fillMany('p{n}.txt', { ...TXT, size: '1000lines', split: '600lines', strict: true });
    expect(linesOf(dir.read('p1.txt'))).toHaveLength(600);
    expect(Buffer.concat([dir.read('p1.txt'), dir.read('p2.txt')])).toBeBytes(whole);
  });

  test('the files of a set may need different forms of sentence', async ({ dir }) => {
    const job = { type: 'auto', seed: 1, size: '0..120', count: 200, strict: true };
    for (const { path, bytes, seed } of await dir.fillMany('f{n}.txt', job)) {
      expect(readFileSync(path)).toBeBytes(await streamed({ type: 'txt', size: bytes, seed }));
    }
  });

  test.for([
    [['fig', 'pear', 'été', 'a']],
    [['abc', 'xyz']],
    [['word']],
    [['ox', 'x'.repeat(40)]],
    [['猫', '犬と猫']],
  ])('the words %j fill every size', async ([words], { dir }) => {
    dir.write('words', words.join('\n'));
    for (const size of [...SMALL_SIZES.slice(0, 30), 97, 98, 99, 100, 101, 102, 100_001]) {
      const bytes = await dir.made({ ...TXT, size, words: dir.path('words') });
      const lines = linesOf(bytes);
      expect([bytes.length, `${bytes}`.includes('\ufffd')]).toEqual([size, false]);
      expect(lines.filter((line) => line.length >= 100)).toEqual([]);
      if (size < 10) continue;
      const used = lines.flatMap((line) => line.toLowerCase().replace(/\. *$/, '').split(' '));
      expect(used.filter((word) => !words.includes(word))).toEqual([]);
    }
  });

  test('own words keep their bytes', async ({ dir }) => {
    dir.write('words', 'fig\npear\nété\nquince\n');
    const files = [];
    for (const size of [2, 5, 6, 21, 60, 100_001]) {
      files.push(await dir.made({ ...TXT, size, words: dir.path('words') }));
    }
    expect(sha256(Buffer.concat(files)).slice(0, 32)).toBe('752fd708a9f2a7261964425e8957eb3f');
  });
});

test.for(['a.txt 99 --type auto', 'a.TXT 99 --type auto', 'a 99 --type text', 'a 99 --type TXT'])(
  'fastfill %s makes text',
  async (args, { dir }) => {
    expect(await dir.command(`${args} --seed known --strict`)).toMatchObject({ status: 0 });
    expect(dir.read(dir.list()[0])).toBeBytes(await streamed({ ...TXT, size: 99 }));
  },
);

test.for([{ tail: 'cut' }, { pixels: '9x9' }, { encoding: 'latin1' }, { columns: 'row' }])(
  '%j is refused',
  async (more, { dir }) => {
    const error = await rejection(dir.fill('f', { ...TXT, size: 9, ...more }));
    expect(error.message).toMatch(/does not apply/);
  },
);

test('a stream knows its size and its media type', () => {
  expect(createFillStream({ ...TXT, size: 99 })).toMatchObject({ size: 99, mime: 'text/plain' });
});
