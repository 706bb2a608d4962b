// Sets of drawn sizes, and trees.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { dirname, normalize } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { fillEach, rejection, streamed } from '../support/product';
import { forAll } from '../support/property';
import { CONTENTS, lane, reference, sha256 } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';
import { drawnSizes, treeFolders } from '../support/sets';

const bytesOf = (results) => results.map(({ bytes }) => bytes);
const filesIn = (dir, folder = '.') =>
  readdirSync(dir.path(folder), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );

onBothEngines((test) => {
  test.for(CONTENTS)('each file of %s has its drawn size', async ([, content], { dir }) => {
    const options = { ...content, size: '1KB..40KB', count: 20, seed: '7', fanout: 3 };
    const results = await dir.fillMany('{dir}/f{n}', options);
    const [sizes, folders] = [drawnSizes('7', 1000, 40_000, 'even', 20), treeFolders(20, 3)];
    expect(bytesOf(results)).toEqual(sizes);
    for (const [i, size] of sizes.entries()) {
      const name = `${folders[i]}/f${`${i + 1}`.padStart(2, '0')}`;
      expect(dir.read(name)).toBeBytes(reference({ ...content, size, seed: `7/${i + 1}` }));
    }
    expect(await dir.check('{dir}/f{n}', options)).toEqual({ ok: true });
  });

  // Users keep trees and check them with later releases. Never change these.
  test.for([
    [
      '74b48e2e1017109ec9e7f36cea36ffd2',
      { size: '1..5KB', spread: 'log', count: 130, random: true },
    ],
    ['405b1e9c44adec67571f2e162c1530c2', { size: '100KB', split: '1..3KB', records: true }],
    ['8a95d867decb2670412dc921ebdb34a7', { size: '1KB..9KB', count: 20, type: 'png' }],
    ['f34e0d428e979ef91ca44cf90c5f164b', { size: '1..999', count: 40, type: 'csv' }],
  ])('the tree %s is %j', async ([hash, options], { dir }) => {
    const results = await dir.fillMany('{dir}/{n}', { ...options, seed: 'known', fanout: 11 });
    const names = results.map(({ path }) =>
      path.slice(dir.folder.length + 1).replaceAll('\\', '/'),
    );
    expect(
      sha256(names.map((name) => `${name} ${sha256(dir.read(name))}\n`).join('')).slice(0, 32),
    ).toBe(hash);
  });

  test.for([
    [{ type: 'png' }, 1000, 9000, (size) => Math.max(size, 5000)],
    [
      { text: '0123456789', tail: 'drop' },
      13,
      47,
      (size) => Math.min(Math.max(Math.ceil(size / 10 - 0.5), 2), 4) * 10,
    ],
    [
      { columns: 'a:hex(9)', noHeader: true },
      13,
      47,
      (size) => Math.min(Math.max(Math.ceil(size / 10 - 0.5), 2), 4) * 10,
    ],
  ])(
    'a size that %j cannot make moves to the nearest in the range',
    async ([content, least, most, moved], { dir }) => {
      const results = await dir.fillMany('f{n}', {
        ...content,
        size: `${least}..${most}`,
        count: 30,
        seed: 7,
      });
      const sizes = drawnSizes('7', least, most, 'even', 30).map(moved);
      expect([bytesOf(results), dir.list().map(dir.length)]).toEqual([sizes, sizes]);
    },
  );

  test.for(['10rows..99rows', '50rows', '1KB..2KB'])(
    'progress knows the true total of tables of %s',
    async (size, { dir }) => {
      const seen = [];
      const onProgress = (progress) => seen.push(progress);
      const results = await dir.fillMany('f{n}', {
        type: 'csv',
        size,
        count: 20,
        seed: 7,
        onProgress,
      });
      const total = dir.list().reduce((sum, name) => sum + dir.length(name), 0);
      // On a slow machine planning reports too, with a lower bound. The job's own start is exact.
      const start = seen.findLastIndex(({ bytes }) => bytes === 0);
      const totals = seen.map((progress) => progress.total);
      expect([...new Set(totals.slice(start))]).toEqual([total]);
      expect([Math.max(...totals), seen.at(-1)]).toEqual([total, { bytes: total, total }]);
      expect(dir.read('f20')).toBeBytes(
        await streamed({
          type: 'csv',
          seed: '7/20',
          size: size.includes('rows') ? `${results[19].rows}rows` : results[19].bytes,
        }),
      );
    },
  );

  test('pieces of drawn sizes join to the whole', async ({ dir }) => {
    const options = { size: 24_000, split: '1..100', spread: 'log', random: true, seed: 7 };
    const sizes = bytesOf(await dir.fillMany('f{n}', options));
    const drawn = drawnSizes('7', 1, 100, 'log', sizes.length);
    expect(sizes.length).toBeGreaterThan(1024);
    expect(sizes.slice(0, -1)).toEqual(drawn.slice(0, -1));
    expect(sizes.at(-1)).toBeLessThanOrEqual(drawn.at(-1));
    expect(Buffer.concat(dir.list().map(dir.read))).toBeBytes(lane('7', 0, 24_000));
  });

  test('the seed that the command reports checks the tree, and the first fault is named', async ({
    dir,
  }) => {
    const job = 't/{dir}/f{n} 10..99 --count 300 --fanout 100 --line a';
    const [, seed] = /300 files, .* seed (\w+)\n$/.exec((await dir.command(job)).stderr);
    const check = () => dir.command(`${job} --check --seed ${seed} --threads 4`);
    expect(await check()).toMatchObject({ status: 0 });
    rmSync(dir.path('t/3'), { recursive: true });
    expect(await check()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/'t\/3\/f201': no such/),
    });
    for (const name of ['t/2/f150', 't/1/f099']) dir.write(name, dir.read(name).fill('b', 5, 6));
    expect(await check()).toMatchObject({ status: 1, stderr: 't/1/f099: differs at offset 5\n' });
  });

  test.for([{}, { force: true }])(
    'a failure with %j leaves files 1 to completed, and no others',
    async (placing, { dir }) => {
      const onProgress = () => mkdirSync(dir.path('t/02/f050/x'), { recursive: true });
      const options = { size: 2, text: 'a', count: 400, fanout: 40, threads: 8, onProgress };
      const error = await rejection(dir.fillMany('t/{dir}/f{n}', { ...options, ...placing }));
      expect(error).toMatchObject({ path: dir.path('t/02/f050'), completed: 49 });
      expect([dir.list('t'), filesIn(dir).length]).toEqual([['01', '02'], 49]);
    },
  );

  test('an abort leaves files 1 to completed, and no others', async ({ dir }) => {
    const controller = new AbortController();
    const options = {
      size: 9,
      text: 'a',
      count: 1e6,
      fanout: 1000,
      threads: 4,
      signal: controller.signal,
    };
    const ended = rejection(dir.fillMany('{dir}/f{n}', options));
    await expect.poll(() => dir.length('0001/f0000020')).toBe(9);
    controller.abort();
    const { completed } = await ended;
    const numbers = filesIn(dir).map(({ name }) => Number(name.slice(1)));
    expect([numbers.length, Math.max(0, ...numbers)]).toEqual([completed, completed]);
  });

  test('a taken name deep in a tree stops it before its first file', async ({ dir }) => {
    mkdirSync(dir.path('t/3/2'), { recursive: true });
    const path = dir.write('t/3/2/f23', 'old');
    const options = { size: 1, count: 27, fanout: 3 };
    expect(await rejection(dir.fillMany('t/{dir}/f{n}', options))).toMatchObject({
      code: 'EEXIST',
      path,
    });
    expect(dir.list('t')).toEqual(['3']);
    await dir.fillMany('t/{dir}/f{n}', { ...options, force: true });
    expect([filesIn(dir).length, dir.length('t/3/2/f23')]).toEqual([27, 1]);
  });

  test('without --fanout, {dir} is plain text', async ({ dir }) => {
    await dir.fillMany('{dir}/f{n}', { size: 1, count: 2, parents: true });
    expect(dir.list('{dir}')).toEqual(['f1', 'f2']);
  });
});

test('any tree is balanced, and has no folder over its fanout', ({ dir }) =>
  forAll(
    25,
    fc.integer({ min: 1, max: 130 }),
    fc.integer({ min: 2, max: 12 }),
    async (count, fanout) => {
      rmSync(dir.path('t'), { recursive: true, force: true });
      const results = await dir.fillMany('t/{dir}/{n}', { size: 0, count, fanout });
      const folders = treeFolders(count, fanout);
      expect(results.map(({ path }) => dirname(path).slice(dir.path('t').length + 1))).toEqual(
        folders.map(normalize),
      );
      const steps = folders.map((folder) => folder.split('/'));
      const all = new Set(
        steps.flatMap((path) => path.map((_, i) => ['t', ...path.slice(0, i)].join('/'))),
      );
      for (const folder of all) expect(dir.list(folder).length).toBeLessThanOrEqual(fanout);
      const lengths = folders.map((folder) => dir.list(`t/${folder}`).length);
      expect(Math.max(...lengths)).toBeLessThanOrEqual(Math.min(fanout, Math.min(...lengths) + 1));
      expect(new Set(steps.map(({ length }) => length)).size).toBe(1);
    },
  ));

test.for([
  ['even', 0, 9, (size) => size],
  ['log', 1024, 2 ** 20 - 1, (size) => Math.floor(Math.log2(size)) - 10],
  ['log', 1500, 1500 * 1024 - 1, (size) => Math.floor(Math.log2(size / 1500))],
])(
  '--spread %s from %i to %i gives each tenth its share',
  async ([spread, least, most, tenthOf], { dir }) => {
    const options = { size: `${least}..${most}`, spread, count: 2000, seed: 7, sparse: true };
    const sizes = [];
    for await (const { bytes } of fillEach(dir.path('f{n}'), options)) sizes.push(bytes);
    expect(sizes).toEqual(drawnSizes('7', least, most, spread, 2000));
    for (let tenth = 0; tenth < 10; tenth++)
      expect(Math.abs(sizes.filter((size) => tenthOf(size) === tenth).length - 200)).toBeLessThan(
        45,
      );
  },
);

test.for(['even', 'log'])(
  'the space check adds up --spread %s past 32 bits',
  async (spread, { dir }) => {
    const error = await rejection(
      dir.fillMany('f{n}', { size: '1GB..1TB', count: 3000, seed: 7, spread }),
    );
    const total = drawnSizes('7', 1e9, 1e12, spread, 3000).reduce((sum, size) => sum + size);
    expect(error.message).toContain(`${total.toLocaleString('en')} bytes needed`);
  },
);

test.for([
  ['f{n} 10MB..1KB --count 2', /wrong way round.\n.*'1KB..10MB'/],
  ['f{n} 1MB --split 9..1', /wrong way round/],
  ['f 1KB..10MB', /is a range, which needs a set/],
  ['f{n} 1KB..10MB --split 1KB', /is a range[\s\S]*--count/],
  ['f{n} 1KB.. --count 2', /needs two ends/],
  ['f{n} 1...5 --count 2', /needs two ends/],
  ['f{n} 1..2..3 --count 2', /needs two ends/],
  ['f{n} 1%..2% --count 2', /percentage of free space/],
  ['f{n} 1..9rows --count 2 --line a', /rows at one end only/],
  ['f{n} 0..1MB --count 2 --spread log', /starts above 0/],
  ['f{n} 1MB --split 0..9', /at least 1 byte/],
  ['f{n} 1MB --count 2 --spread log', /needs a range/],
  ['f{n} 1..9 --count 2 --spread normal', /even or log/],
  ['f{n} 1..9 --count 2 --check', /range of sizes needs --seed/],
  ['f{n} 9 --count 2 --seed 7', /--seed does not apply/],
  ['f{n} 1KB..2KB --count 2 --type png', /no size from 1,000 to 2,000 bytes.\n.*5000/],
  ['f{n} 1 --count 2 --fanout 2', /needs \{dir\}/],
  ['{dir}-{n} 1 --count 2 --fanout 2', /needs \{dir\} as a folder/],
  ['{n}/{dir}/f 1 --count 2 --fanout 2', /before \{n\}/],
  ['{dir}/f{n} 1 --count 2 --fanout 1', /from 2 to/],
  ['{dir}/f 1 --fanout 2', /needs a set/],
  ['f{n} 1..9 --count 10000001', /to 10,000,000/],
  ['f{n} 1GB --split 1..9', /past the limit of 10,000,000/],
  ['f{n} 19MB --split 1..2', /past the limit of 10,000,000/],
])('%s is refused', async ([args, message], { dir }) => {
  expect(await dir.command(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(dir.list()).toEqual([]);
});
