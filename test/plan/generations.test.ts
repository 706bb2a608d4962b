// --generation and --churn, against the plain reference of docs/internals/formats.md.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { rejection, streamed } from '../support/product';
import { lane, sha256 } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';
import { generationOf } from '../support/sets';

const SET = { size: '10..300', random: true, seed: 7, count: 40 };
const seedsOf = (results) => results.map(({ seed }) => seed);

onBothEngines((test) => {
  // Users keep files and check them with later releases. Never change these hashes.
  test.for([
    [1, undefined, 'even', 40, '8571f694ead93ac9'],
    [2, undefined, 'even', 1100, 'ccefde94c375ad3f'],
    [3, 50, 'log', 40, 'b873cfa0d93b580f'],
    [1000, 0.05, 'even', 40, '00e9f3ae87646d7f'],
    [9, 0, 'even', 40, '8571f694ead93ac9'],
    [9, 100, 'even', 40, '4e74f80495d0098e'],
  ])(
    'generation %i with the churn %s follows its format',
    async ([generation, churn, spread, count, hash], { dir }) => {
      const job = { ...SET, count, generation, churn, spread };
      const results = await dir.fillMany('f{n}', job);
      const expected = generationOf('7', count, generation, churn ?? 5, [10, 300], spread);
      expect(results.map(({ seed, bytes }) => ({ seed, size: bytes }))).toEqual(expected);
      const all = Buffer.concat(results.map(({ path }) => readFileSync(path)));
      expect(all).toBeBytes(Buffer.concat(expected.map(({ seed, size }) => lane(seed, 0, size))));
      expect(sha256(all).slice(0, 16)).toBe(hash);
      expect(await dir.check('f{n}', job)).toEqual({ ok: true });
    },
  );

  test.for([
    { type: 'png', size: '2KB..9KB' },
    { type: 'csv', size: '3rows..9rows' },
    { type: 'csv', size: 900 },
    { records: true, size: '100..900' },
  ])("each file of %j is what its result's seed makes", async (content, { dir }) => {
    const job = { ...content, seed: 7, count: 12, generation: 2, churn: 50 };
    const results = await dir.fillMany('f{n}', job);
    expect(seedsOf(results)).toEqual(seedsOf(generationOf('7', 12, 2, 50, [1, 1])));
    for (const { path, seed, bytes, rows } of results) {
      const size = `${content.size}`.includes('rows') ? `${rows}rows` : bytes;
      expect(readFileSync(path)).toBeBytes(await streamed({ ...content, size, seed }));
    }
  });
});

test('a round changes its share of every stretch of a set, also in parts', async ({ dir }) => {
  const job = { ...SET, size: 0, count: 4000, generation: 2, churn: 10 };
  for (const part of ['1/4', '4/4']) {
    const changed = seedsOf(await dir.fillMany('f{n}', { ...job, part })).filter((seed) =>
      seed.endsWith('/g2'),
    );
    expect(Math.abs(changed.length - 100)).toBeLessThan(30);
  }
});

test('a later generation without a seed gets a warning', async ({ dir }) => {
  const job = { ...SET, seed: undefined, strict: true };
  expect((await rejection(dir.fillMany('f{n}', { ...job, generation: 2 }))).message).toMatch(
    /Without seed/,
  );
  expect(await dir.fillMany('f{n}', { ...job, generation: 1 })).toHaveLength(40);
});

test.for([
  ['f 9 --random --generation 2', /--generation needs --count/],
  ['f{n} 9 --split 3 --random --generation 2', /--generation needs --count/],
  ['f{n} 9 --count 3 --line a --generation 2', /--line has none/],
  ['f{n} 9 --count 3 --random --churn 2', /--churn needs --generation/],
  ['f{n} 9 --count 3 --random --generation 0', /from 1 to 1,000/],
  ['f{n} 9 --count 3 --random --generation 1001', /from 1 to 1,000/],
  ['f{n} 9 --count 3 --random --generation 2 --churn 101', /from 0 to 100/],
])('%s is refused', async ([args, message], { dir }) => {
  expect(await dir.command(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
