import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect } from 'vitest';
import { KiB, MiB, ROOT, streamed } from '../../support/product';
import { forAll, tunings } from '../../support/property';
import { lane, repeated } from '../../support/reference';
import { onBothEngines } from '../../support/scratch';

const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
const LINE = `${PRINTABLE}ZZZZ\n`;
const around = (...sizes) => sizes.flatMap((size) => [size - 1, size, size + 1]);

onBothEngines((test, engine) => {
  test('--clone gives the same bytes, whether or not blocks can be shared', async ({ dir }) => {
    const options = { line: 'abcd', size: 3_000_001, clone: true };
    const expected = Buffer.alloc(options.size, 'abcd\n');
    for (const io of ['direct', 'buffered'])
      expect(await dir.made({ ...options, io })).toBeBytes(expected);
    expect((await dir.command('- 3000001 --line abcd --clone')).data).toBeBytes(expected);
  });

  test.for(['--random', '--sparse', '--zeros --rate 1MB'])(
    '--clone with %s is refused',
    async (flags, { dir }) => {
      expect(await dir.command(`f 1 --clone ${flags}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('--clone'),
      });
    },
  );
  test.for(['auto', 'direct', 'buffered'])(
    'the reference line is exact round every boundary with --io %s',
    async (io, { dir }) => {
      const lineFile = join(ROOT, 'bench', 'line.txt');
      expect(readFileSync(lineFile)).toBeBytes(LINE);
      const expected = repeated(LINE, 17 * MiB + 1);
      for (const size of around(1, 100, 512, 4096, 102400, MiB, 2 * MiB, 4 * MiB, 17 * MiB)) {
        expect(await dir.made({ size, lineFile, io })).toBeBytes(expected.subarray(0, size));
      }
    },
  );

  test.for([4095, 4097, 65537, MiB + 1, 3 * MiB + 7])(
    'a pattern of %i bytes repeats across buffers',
    async (length, { dir }) => {
      const bytes = lane('pattern', 0, length);
      const size = 7 * MiB + 13;
      for (const io of ['direct', 'buffered']) {
        const made = await dir.made({ size, bytes, io, bufferSize: 64 * KiB });
        expect(made).toBeBytes(repeated(bytes, size));
      }
    },
  );

  test('any pattern, size and tuning gives the plain repetition', ({ dir }) =>
    forAll(
      80,
      fc.uint8Array({ minLength: 1, maxLength: 700 }),
      fc.nat(600_000),
      tunings,
      async (bytes, size, tuning) => {
        expect(await dir.made({ size, bytes, ...tuning })).toBeBytes(repeated(bytes, size));
      },
    ));

  test.for([
    [{ line: 'ab' }, 'ab\nab\na'],
    [{ line: 'ab', eol: 'crlf' }, 'ab\r\nab\r'],
    [{ line: '' }, '\n\n\n\n\n\n\n'],
    [{ line: '%s$(x)' }, '%s$(x)\n'],
    [{ text: 'é€' }, 'é€é'],
    [{ hex: '0x41 42:6a 0X6B' }, 'ABjkABj'],
    [{ zeros: true }, '\0'.repeat(7)],
    [{ sparse: true }, '\0'.repeat(7)],
    [{}, '\0'.repeat(7)],
    [{ line: 'ab', tail: 'drop' }, 'ab\nab\n'],
    [{ line: 'abcdefgh', tail: 'drop' }, ''],
    [{ line: 'abcd', tail: 'pad' }, 'abcd\na\n'],
    [{ line: 'a€€', tail: 'pad' }, 'a€  \n'],
    [{ line: 'abcd', tail: 'pad', eol: 'crlf' }, 'abcd \r\n'],
    [{ text: '😀', tail: 'pad' }, '😀   '],
  ])('seven bytes of %j', async ([content, expected], { dir }) => {
    expect(await dir.made({ size: 7, ...content })).toBeBytes(expected);
  });

  test('--raw-file keeps marks, line ends and NULs', async ({ dir }) => {
    const bytes = Buffer.from('efbbbf610d0a00ff0a0a', 'hex');
    const rawFile = pathToFileURL(dir.write('raw', bytes));
    expect(await dir.made({ size: 25, rawFile })).toBeBytes(repeated(bytes, 25));
  });

  test('--tail pad gives valid text of the exact size that ends in a line end', ({ dir }) =>
    forAll(
      80,
      fc.string({ unit: 'grapheme', maxLength: 6 }),
      fc.integer({ min: 2, max: 20_000 }),
      fc.constantFrom('lf', 'crlf'),
      async (line, size, eol) => {
        const made = await dir.made({ size, line, eol, tail: 'pad', bufferSize: 4096 });
        const end = eol === 'lf' ? '\n' : '\r\n';
        const intact = Math.max(0, size - 5);
        expect([made.length, isUtf8(made), `${made}`.endsWith(end)]).toEqual([size, true, true]);
        expect(`${made}`).not.toMatch(/\r(?!\n)/);
        expect(made.subarray(0, intact)).toBeBytes(repeated(line + end, intact));
      },
    ));

  test('a cut that splits a character is a warning, and no other cut is', async ({ dir }) => {
    expect((await dir.fill('a', { size: 4, text: '€' })).warning).toMatch(/tail: 'pad'/);
    expect(await dir.fill('b', { size: 4, text: '€a€' })).not.toHaveProperty('warning');
    expect(await dir.fill('c', { size: 4, hex: 'e282ac' })).not.toHaveProperty('warning');
  });

  test('a change to the bytes option after the call has no effect', async ({ dir }) => {
    const bytes = Buffer.from('abc');
    const filling = dir.fill('file', { size: 6, bytes });
    bytes.fill(0);
    await filling;
    expect(dir.read('file')).toBeBytes('abcabc');
  });

  test.for([2 ** 32 - 50, 2 ** 40 + 3, 2 ** 53 - 201])('is right at offset %i', async (start) => {
    const made = await streamed({ engine, size: start + 200, text: LINE, start });
    expect(made).toBeBytes(repeated(LINE, 200, start));
  });

  test.for(['direct', 'buffered'])('writes past 4 GiB with --io %s', async (io, { dir }) => {
    const options = { size: 2 ** 32 + 70_001, text: LINE, io, part: '4000/4000' };
    const { bytes } = await dir.fill('file', options);
    const start = options.size - bytes;
    expect(start).toBeLessThan(2 ** 32);
    expect(dir.readAt('file', start, bytes + 1)).toBeBytes(repeated(LINE, bytes, start));
    expect(await dir.check('file', options)).toEqual({ ok: true });
  });
});
