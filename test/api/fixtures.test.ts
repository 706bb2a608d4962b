// The library as a maker of test fixtures.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { createFillStream, LIBRARY, load, rejection } from '../support/product';
import { CONTENTS, reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const { fillBuffer, fillTemp } = load(LIBRARY);

onBothEngines((test, engine) => {
  test.for(CONTENTS)('fillBuffer gives %s', async ([, content]) => {
    const options = { ...content, size: 300_001 };
    expect(await fillBuffer({ ...options, engine })).toBeBytes(reference(options));
    expect(await fillBuffer({ ...options, engine, start: 5, end: 9 })).toBeBytes(
      reference(options).subarray(5, 10),
    );
  });

  test('fillBuffer refuses what no Buffer holds, and an aborted signal', async () => {
    await expect(fillBuffer({ engine, size: '9PB' })).rejects.toThrow(/createFillStream/);
    const signal = AbortSignal.abort();
    await expect(fillBuffer({ engine, size: 1, signal })).rejects.toThrow(/cancelled/);
  });

  test('a whole number as a seed is its decimal text', async () => {
    const options = { size: 64, random: true, engine };
    for (const seed of [7, 7n])
      expect(await fillBuffer({ ...options, seed })).toBeBytes(
        reference({ ...options, seed: '7' }),
      );
    await expect(fillBuffer({ ...options, seed: 0.5 })).rejects.toThrow(/whole number for seed/);
  });

  test('fillTemp makes a private folder, and removes it', async () => {
    for (const method of ['remove', Symbol.asyncDispose]) {
      const file = await fillTemp('a.txt', { engine, size: 3, line: 'hi' });
      expect([file.path, `${readFileSync(file.path)}`]).toEqual([
        expect.stringMatching(/a\.txt$/),
        'hi\n',
      ]);
      if (process.platform !== 'win32')
        expect(statSync(dirname(file.path)).mode & 0o777).toBe(0o700);
      await file[method]();
      await file[method]();
      expect(existsSync(dirname(file.path))).toBe(false);
    }
  });

  test('a fillTemp that fails leaves nothing', async ({ dir }) => {
    const program = async ({ fillTemp }) => {
      for (const name of ['a', '../a', '..', ''])
        await fillTemp(name, { size: name === 'a' ? -1 : 1 }).catch((e) => console.log(e.code));
    };
    const { stdout } = await dir.script(program, [], {
      env: { TMPDIR: dir.folder, TEMP: dir.folder },
    });
    expect([stdout, dir.list()]).toEqual([
      `ERR_INVALID_SIZE\n${'ERR_INVALID_OPTION\n'.repeat(3)}`,
      [],
    ]);
  });

  test('a stream knows its size at once', async ({ dir }) => {
    const lineFile = dir.write('lines', 'abc\r\n');
    for (const [options, size] of [
      [{ size: '1KB+1', records: true }, 1001],
      [{ size: 100, start: 10, end: 19 }, 10],
      [{ size: 100, start: 200 }, 0],
      [{ size: 'all', sequence: true, width: 2 }, 300],
      [{ size: 10, lineFile }, 10],
      [{ size: 10, lineFile, tail: 'drop' }, 8],
    ]) {
      const stream = createFillStream({ ...options, engine });
      expect([stream.size, (await buffer(stream)).length]).toEqual([size, size]);
    }
  });

  test.for([
    [{}, 'Pass force: true to replace it.'],
    [{ lineFiel: 'a' }, 'Did you mean lineFile?'],
    [{ 'in-place': true }, 'Did you mean inPlace?'],
    [{ line: 'a', random: true }, 'line and random cannot go together.'],
    [{ hex: '00', tail: 'pad' }, "Use tail: 'cut' or tail: 'drop'."],
    [{ hex: '--force' }, "hex holds '-'"],
    [{ part: '--force' }, "for part, but received '--force'"],
  ])('the error for %j names options and not flags', async ([options, message], { dir }) => {
    dir.write('file', 'old');
    const error = await rejection(dir.fill('file', { size: 1, ...options }));
    expect(error.message).toContain(message);
    expect(error.stack).toContain(message);
  });
});
