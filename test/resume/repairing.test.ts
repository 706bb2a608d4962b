import fs from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { rejection } from '../support/product';
import { forAll } from '../support/property';
import { lane } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';
import { generationOf } from '../support/sets';

const SIZE = 20_000;
const SET = { size: SIZE, random: true, seed: 7, count: 20 };

function flip(path, offset) {
  const bytes = fs.readFileSync(path);
  bytes[offset] ^= 1;
  fs.writeFileSync(path, bytes);
}

const HARMS = {
  none: () => {},
  missing: (path) => fs.rmSync(path),
  flipped: (path) => flip(path, SIZE / 2),
  zeros: (path) => fs.writeFileSync(path, Buffer.alloc(SIZE)),
  short: (path) => fs.truncateSync(path, SIZE - 1),
  empty: (path) => fs.truncateSync(path, 0),
  long: (path) => fs.appendFileSync(path, 'x'),
};

function stampOf(path) {
  const { ino, mtimeNs, ctimeNs } = fs.statSync(path, { bigint: true });
  return [ino, mtimeNs, ctimeNs];
}

onBothEngines((test) => {
  test('the wrong files are made again, and no other is touched', async ({ dir }) => {
    let runs = 0;
    const harm = fc.constantFrom('none', 'none', ...Object.keys(HARMS));
    const ways = fc.constantFrom(
      {},
      { fanout: 3 },
      { inPlace: true },
      { force: true },
      { resume: true },
    );
    await forAll(20, fc.array(harm, { minLength: 20, maxLength: 20 }), ways, async (harms, way) => {
      const pattern = `${runs++}/${way.fanout ? '{dir}/' : ''}f{n}`;
      const job = { ...SET, ...way, parents: true };
      const paths = (await dir.fillMany(pattern, job)).map(({ path }) => path);
      const stamps = paths.map(stampOf);
      for (const [i, name] of harms.entries()) HARMS[name](paths[i]);
      const results = await dir.fillMany(pattern, { ...job, repair: true });
      expect(results.map(({ path }) => path)).toEqual(paths);
      for (const [i, { path, kept, replaced }] of results.entries()) {
        expect(fs.readFileSync(path)).toBeBytes(lane(`7/${i + 1}`, 0, SIZE));
        expect([!!kept, !!replaced]).toEqual([harms[i] === 'none', !/none|missing/.test(harms[i])]);
        if (kept) expect(stampOf(path)).toEqual(stamps[i]);
      }
    });
  });

  test.for([
    ['f', { size: '20KB', type: 'zip', seed: 1 }],
    ['f', { size: 9 }],
    ['f{n}', { size: '1KB..9KB', count: 4, text: 'a', seed: 1 }],
    ['f{n}', { size: '10rows', split: '3rows', type: 'csv', seed: 1 }],
    ['f{n}', { size: 1000, split: 300, random: true, seed: 1 }],
    ['f{n}', { size: 9, count: 9, part: '2/3', text: 'a' }],
  ])('the last file of %s with %j is repaired', async ([name, job], { dir }) => {
    const make = async (options) =>
      [await (name === 'f' ? dir.fill : dir.fillMany)(name, options)].flat();
    const made = await make(job);
    flip(made.at(-1).path, 5);
    const results = await make({ ...job, repair: true });
    expect(results.map(({ kept }) => !kept)).toEqual(made.map((each) => each === made.at(-1)));
    expect(await dir.check(name, job)).toEqual({ ok: true });
  });

  test('a tree ages, and the summary counts the kept, new and replaced files', async ({ dir }) => {
    const job = '{dir}/f{n} 1KB..2KB --count 90 --fanout 9 --random --seed 7 --churn 20 --repair';
    expect((await dir.command(`${job} --generation 1`)).stderr).toMatch(
      /, 0 files kept, 90 new, 0 replaced\n$/,
    );
    const changed = generationOf('7', 90, 2, 20, [1000, 2000]).filter(({ seed }) =>
      /g2/.test(seed),
    );
    expect((await dir.command(`${job} --generation 2`)).stderr).toContain(
      `, ${90 - changed.length} files kept, 0 new, ${changed.length} replaced\n`,
    );
    expect((await dir.command(`${job} --generation 2`)).stderr).toMatch(
      /0 files written, 90 files kept/,
    );
  });

  test('a cancelled repair leaves the old file', async ({ dir }) => {
    dir.write('f', 'old');
    const onProgress = ({ bytes, total }) => {
      if (bytes === total) throw new Error('stop');
    };
    await rejection(dir.fill('f', { size: 9, text: 'a', repair: true, onProgress }));
    expect([dir.list(), `${dir.read('f')}`]).toEqual([['f'], 'old']);
  });

  test.for([
    ['the start of the last file', 19, 0],
    ['the end of the last file', 19, SIZE - 1],
    ['the first file', 0, 0],
  ])('--resume warns of a change at %s', async ([, index, offset], { dir }) => {
    const { path } = (await dir.fillMany('f{n}', SET))[index];
    flip(path, offset);
    const results = await dir.fillMany('f{n}', { ...SET, resume: true });
    expect(results.at(-1)).toMatchObject({
      kept: true,
      warning: expect.stringMatching(/f(01|20)'.*repair: true/),
    });
    const strict = dir.fillMany('f{n}', { ...SET, resume: true, strict: true });
    expect((await rejection(strict)).code).toBe('ERR_STRICT');
  });

  test.for([
    ...['zip', 'png', 'docx', 'xlsx', 'pdf', 'csv'].map((type) => ({ type, seed: 1 })),
    { type: 'xlsx', columns: 'row', seed: 1 },
    { line: 'ab' },
  ])('--resume gives no warning about right files of %j', async (content, { dir }) => {
    for (const [pattern, job] of [
      ['././a{n}', { ...content, size: 30_000, count: 2 }],
      ['././b{n}', { ...content, size: 30_000, split: '7000B' }],
    ]) {
      await dir.fillMany(pattern, job);
      const results = await dir.fillMany(pattern, { ...job, resume: true });
      expect(results.at(-1).warning ?? '').not.toContain('repair');
    }
  });

  test.for([{}, { zeros: true }, { sparse: true }, { hex: '00' }])(
    '--resume keeps a used file of %j without a warning',
    async (zeros, { dir }) => {
      dir.write('disk', 'used');
      const { kept, warning } = await dir.fill('disk', { size: 4, ...zeros, resume: true });
      expect([kept, warning]).toEqual([true, undefined]);
    },
  );
});

test('a folder in the place of a file stops a repair before any write', async ({ dir }) => {
  fs.mkdirSync(dir.path('f07'));
  const { code } = await rejection(dir.fillMany('f{n}', { ...SET, repair: true }));
  expect([code, dir.list()]).toEqual(['EISDIR', ['f07']]);
});

test.for([
  ['f 9 --random', /--repair of --random needs --seed/],
  ['f 1%', /percent cannot go with --repair/],
  ['f 9 --part 1/2', /--part of one file/],
  ['f 9 --check', /goes with writing/],
  ['- 9', /does not apply to standard output/],
])('%s --repair is refused', async ([args, message], { dir }) => {
  expect(await dir.command(`${args} --repair`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
