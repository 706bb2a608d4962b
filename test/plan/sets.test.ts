import { mkdirSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { fillEach, rejection } from '../support/product';
import { CONTENTS, lane, reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test, engine) => {
  test.for(CONTENTS)('--count gives each file of %s its own seed', async ([, content], { dir }) => {
    const results = await dir.fillMany('f{n}', { ...content, size: 999, count: 10 });
    expect(dir.list()).toEqual('f01 f02 f03 f04 f05 f06 f07 f08 f09 f10'.split(' '));
    for (const [i, name] of dir.list().entries()) {
      const seed = content.seed && `7/${i + 1}`;
      expect([results[i].path, results[i].seed]).toEqual([dir.path(name), seed]);
      expect(dir.read(name)).toBeBytes(reference({ ...content, size: 999, seed }));
    }
  });

  test.for(CONTENTS)('--split files of %s join to the whole', async ([, content], { dir }) => {
    const options = { ...content, size: 100_001, split: '30KB' };
    const results = await dir.fillMany('f{n}', options);
    expect(results.map(({ bytes }) => bytes)).toEqual([30_000, 30_000, 30_000, 10_001]);
    expect(Buffer.concat(dir.list().map(dir.read))).toBeBytes(reference(options));
    expect(await dir.check('f{n}', options)).toEqual({ ok: true });
  });

  test('thousands of files come in order, under one count of progress', async ({ dir }) => {
    const seen = [];
    const options = { engine, size: 10, count: 2100, random: true, seed: 's' };
    const onProgress = (progress) => seen.push(progress);
    const paths = [];
    for await (const { path } of fillEach(dir.path('f{n}'), { ...options, onProgress }))
      paths.push(path);
    expect(paths).toEqual(dir.list().map(dir.path));
    expect(dir.read('f2100')).toBeBytes(lane('s/2100', 0, 10));
    expect(seen.at(-1)).toEqual({ bytes: 21_000, total: 21_000 });
    expect(seen).toEqual(seen.toSorted((a, b) => a.bytes - b.bytes));
  });

  test('{n} may name a folder', async ({ dir }) => {
    await dir.fillMany('d{n}/f{n}', { size: 1, count: 2, parents: true });
    expect([dir.list('d1'), dir.list('d2')]).toEqual([['f1'], ['f2']]);
  });

  test.for([
    [9, 'f7'],
    [500, 'f499'],
  ])('one taken name of %i stops the set before its first file', async ([count, name], { dir }) => {
    const path = dir.write(name, 'old');
    const error = await rejection(dir.fillMany('f{n}', { size: 1, count }));
    expect(error).toMatchObject({ code: 'EEXIST', path });
    expect(dir.list()).toEqual([name]);
    expect(await dir.fillMany('f{n}', { size: 1, count, force: true })).toHaveLength(count);
  });

  test('free space is checked for the whole set', async ({ dir }) => {
    const error = await rejection(dir.fillMany('f{n}', { size: '1GB', count: 1e6 }));
    expect(error.message).toMatch(/1,000,000,000,000,000 bytes needed/);
    expect(dir.list()).toEqual([]);
  });

  test('a failure says which files are complete', async ({ dir }) => {
    const onProgress = () => mkdirSync(dir.path('f3'), { recursive: true });
    const error = await rejection(
      dir.fillMany('f{n}', { size: 2, text: 'a', count: 5, onProgress }),
    );
    expect(error).toMatchObject({ path: dir.path('f3'), completed: 2 });
    expect(error.message).toMatch(/Complete: 2 of 5, '.*f1' to '.*f2'/);
    expect([dir.list(), `${dir.read('f2')}`]).toEqual([['f1', 'f2', 'f3'], 'aa']);
  });

  test('--check names the file of a set that differs or is missing', async ({ dir }) => {
    const options = { size: 4, text: 'a', count: 3 };
    await dir.fillMany('f{n}', options);
    const path = dir.write('f2', 'aaab');
    expect(await dir.check('f{n}', options)).toEqual({ ok: false, offset: 3, path });
    rmSync(path);
    expect(await rejection(dir.check('f{n}', options))).toMatchObject({ code: 'ENOENT', path });
  });

  test('the command prints a JSON line for each file, and one summary', async ({ dir }) => {
    const { stdout, stderr } = await dir.cli('f{n} 10 --count 3 --random --json');
    const [, seed] = /^f\{n\}: 3 files, 30 bytes written .*, seed (\w+)\n$/.exec(stderr);
    const results = stdout.trimEnd().split('\n').map(JSON.parse);
    expect(results).toMatchObject([1, 2, 3].map((n) => ({ path: `f${n}`, seed: `${seed}/${n}` })));
  });

  test('fill and fillMany each point to the other', async ({ dir }) => {
    await expect(dir.fill('f{n}', { size: 1, count: 2 })).rejects.toThrow(/Use fillMany/);
    await expect(dir.fillMany('f{n}', { size: 1 })).rejects.toThrow(/Use fill for/);
  });
});
