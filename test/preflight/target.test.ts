import { mkdirSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { FastfillError, fill, MiB, rejection } from '../support/product';
import { repeated } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

test('a taken name is found in a folder that is crowded with other files', async ({ dir }) => {
  for (let i = 0; i < 3000; i++) dir.write(`other-${i}`, '');
  // Wherever the listing has a name, it is found.
  for (const name of ['f07', 'f23', 'f41', 'f52', 'f65']) {
    const taken = dir.write(name, 'old');
    const error = await rejection(dir.fillMany('f{n}', { size: 1, count: 65 }));
    expect([error.path, dir.length('f01')]).toEqual([taken, 0]);
    rmSync(taken);
  }
});

onBothEngines((test, engine) => {
  test('the result describes the file', async ({ dir }) => {
    const result = await fill(pathToFileURL(dir.path('file')), { engine, size: 5n, line: 'a' });
    expect(result).toEqual({
      path: dir.path('file'),
      bytes: 5,
      seconds: expect.any(Number),
      engine,
      io: 'buffered',
      allocation: 'written',
      synced: false,
    });
    expect(dir.list()).toEqual(['file']);
  });

  test.for([{}, { inPlace: true }, { part: '1/1' }])(
    'an existing file needs --force with %j',
    async (placing, { dir }) => {
      const path = dir.write('file', 'old');
      const error = await rejection(dir.fill('file', { size: 4, text: 'n', ...placing }));
      expect(error).toBeInstanceOf(FastfillError);
      expect(error).toMatchObject({ code: 'EEXIST', syscall: 'open', path });
      expect(error.message).toMatch(/already exists.*\n.*force: true/);
      expect(dir.read('file')).toBeBytes('old');

      const options = { size: 4, text: 'n', force: true, sync: true, ...placing };
      expect((await dir.fill('file', options)).synced).toBe(true);
      expect([dir.list(), `${dir.read('file')}`]).toEqual([['file'], 'nnnn']);
    },
  );

  test.for([{}, { sparse: true }, { zeros: true }])(
    'no old byte shows through %j in place',
    async (content, { dir }) => {
      dir.write('made', Buffer.alloc(20_000, 'x'));
      expect(await dir.made({ size: 9000, inPlace: true, ...content })).toBeBytes(
        Buffer.alloc(9000),
      );
    },
  );

  test('the name appears only when the file is complete', async ({ dir }) => {
    const seen = new Set();
    const onProgress = () => seen.add(dir.list().includes('file'));
    await dir.fill('file', { size: 3000, text: 'a', rate: 10_000, onProgress });
    expect([[...seen], dir.length('file')]).toEqual([[false], 3000]);
  });

  test('a missing folder needs --parents', async ({ dir }) => {
    const error = await rejection(dir.fill('a/b/file', { size: 1 }));
    expect(error).toMatchObject({
      code: 'ENOENT',
      message: expect.stringMatching(/parents: true/),
    });
    expect(dir.list()).toEqual([]);
    await dir.fill('a/b/file', { size: 1, parents: true, sync: true });
    expect(dir.list('a/b')).toEqual(['file']);
  });

  test('a folder is refused, even with --force', async ({ dir }) => {
    mkdirSync(dir.path('folder'));
    for (const name of ['folder', 'new/']) {
      expect((await rejection(dir.fill(name, { size: 1, force: true }))).code).toBe('EISDIR');
    }
    expect([dir.list(), dir.list('folder')]).toEqual([['folder'], []]);
  });

  test('a job that cannot fit is refused with the bytes needed and free', async ({ dir }) => {
    const error = await rejection(dir.fill('a/file', { size: '9PB', zeros: true, parents: true }));
    expect(error.code).toBe('ENOSPC');
    expect(error.message).toMatch(/9,000,000,000,000,000 bytes needed and [\d,]+ free/);
    expect(dir.list()).toEqual([]);
  });

  test.for(['with space', 'naïve 日本 😀', '$(x) %s `y`', '-dash', 'n'.repeat(255)])(
    'the name %s works',
    async (name, { dir }) => {
      for (const text of ['old', 'new']) await dir.fill(name, { size: 3, text, force: true });
      expect([dir.list(), `${dir.read(name)}`]).toEqual([[name], 'new']);
    },
  );

  test('a path of over 260 characters works', async ({ dir }) => {
    const name = `${'folder-name/'.repeat(30)}file`;
    await dir.fill(name, { size: 3, text: 'a', parents: true });
    expect(dir.read(name)).toBeBytes('aaa');
  });

  test('of two runs racing for one name, one wins and one gets EEXIST', async ({ dir }) => {
    const size = 2 * MiB;
    const racers = ['a', 'b'].map((text) => dir.fill('file', { size, text, rate: 10 * MiB }));
    const outcomes = await Promise.allSettled(racers);
    const winner = outcomes.findIndex(({ status }) => status === 'fulfilled');
    expect(outcomes[1 - winner].reason.code).toBe('EEXIST');
    expect(dir.read('file')).toBeBytes(repeated('ab'[winner], size));
    expect(dir.list()).toEqual(['file']);
  });

  test('a file that appears at the last moment is left alone', async ({ dir }) => {
    const onProgress = ({ bytes, total }) => bytes === total && dir.write('file', 'theirs');
    const error = await rejection(dir.fill('file', { size: 9, text: 'a', onProgress }));
    expect([error.code, dir.list(), `${dir.read('file')}`]).toEqual(['EEXIST', ['file'], 'theirs']);
  });
});
