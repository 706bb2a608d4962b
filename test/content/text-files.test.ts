import fc from 'fast-check';
import { expect } from 'vitest';
import { FastfillError, rejection } from '../support/product';
import { forAll } from '../support/property';
import { reference, repeated } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const TEXT = ' café €5 \n\nsecond\n';
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const crlf = (text) => text.replaceAll('\n', '\r\n');

const SAVED = Object.entries({
  plain: (text) => text,
  'with a UTF-8 mark': (text) => `\ufeff${text}`,
  'with CRLF': crlf,
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'without a last line end': (text) => text.slice(0, -1),
  'with empty lines at the end': (text) => `${text}\r\n\n`,
  'by PowerShell': (text) => utf16le(`\ufeff${crlf(text)}`),
  'as UTF-16BE': (text) => utf16be(`\ufeff${text}`),
});

onBothEngines((test) => {
  test.for(SAVED)('a pattern and a word list saved %s', async ([, save], { dir }) => {
    const file = dir.write('saved', save(TEXT));
    expect(await dir.made({ size: 99, lineFile: file })).toBeBytes(repeated(TEXT, 99));
    const withCrlf = await dir.made({ size: 99, lineFile: file, eol: 'crlf' });
    expect(withCrlf).toBeBytes(repeated(crlf(TEXT), 99));
    const records = { size: 999, records: true, seed: 'w' };
    const expected = reference(records, ['café €5', 'second']);
    expect(await dir.made({ ...records, words: file })).toBeBytes(expected);
  });

  test.for([
    ['windows-1252', '636166e92080', 'café €\n', /not valid UTF-8.*\n.*encoding: 'NAME'/],
    ['cp437', '63616682', 'café\n', /encoding: 'NAME'/],
    ['shift_jis', '93fa967b', '日本\n', /encoding: 'NAME'/],
    ['utf-16le', '610062000a00', 'ab\n', /UTF-16 without.*\n.*encoding: 'utf-16le'/],
    ['utf-16be', '04300431', 'аб\n', /UTF-16 without.*\n.*encoding: 'utf-16be'/],
  ])('%s is refused until --encoding names it', async ([encoding, hex, text, message], { dir }) => {
    const lineFile = dir.write('saved', Buffer.from(hex, 'hex'));
    const error = await rejection(dir.made({ size: 50, lineFile }));
    expect(error).toMatchObject({
      code: 'ERR_INVALID_ENCODING',
      message: expect.stringMatching(message),
    });
    expect(await dir.made({ size: 50, lineFile, encoding })).toBeBytes(repeated(text, 50));
  });

  test.for([
    ['', undefined, /is empty/],
    ['efbbbf0d0a', undefined, /is empty/],
    ['fffe610062', undefined, /not valid 'utf-16le'/],
    ['fffe00d86100', undefined, /not valid 'utf-16le'/],
    ['61', 'klingon', /'klingon' is unknown/],
  ])('the bytes "%s" are refused', async ([hex, encoding, message], { dir }) => {
    const lineFile = dir.write('saved', Buffer.from(hex, 'hex'));
    await expect(dir.made({ size: 9, lineFile, encoding })).rejects.toThrow(message);
    expect(dir.list()).toEqual(['saved']);
  });

  test('- is standard input', async ({ dir }) => {
    await dir.cli('lines 9 --line-file -', { input: '\ufeffab\r\n' });
    await dir.cli('raw 9 --raw-file -', { input: 'ab\r\n' });
    expect([`${dir.read('lines')}`, `${dir.read('raw')}`]).toEqual([
      'ab\nab\nab\n',
      'ab\r\nab\r\na',
    ]);
  });

  test('any text survives any way of saving it', ({ dir }) => {
    const line = fc.string({ unit: 'grapheme', minLength: 1 });
    return forAll(
      100,
      fc.array(line, { minLength: 1 }),
      fc.constantFrom(...SAVED),
      async (lines, [, save]) => {
        const text = `${lines.join('\n')}\n`;
        const lineFile = dir.write('saved', save(text));
        expect(await dir.made({ size: 500, lineFile })).toBeBytes(repeated(text, 500));
      },
    );
  });

  test('any bytes give valid text or a refusal', ({ dir }) => {
    const mark = fc.constantFrom('', 'efbbbf', 'fffe', 'feff', 'fffe0000');
    return forAll(200, mark, fc.uint8Array(), async (hex, bytes) => {
      const lineFile = dir.write('saved', Buffer.concat([Buffer.from(hex, 'hex'), bytes]));
      const outcome = await dir.made({ size: 99, lineFile, tail: 'drop' }).catch((error) => error);
      if (outcome instanceof FastfillError) expect(outcome.code).toMatch(/ENCODING|CONTENT/);
      else expect(outcome).toBeBytes(`${outcome}`.replaceAll('\r', ''));
    });
  });

  test('hex digits give their bytes, and other text a refusal', async ({ dir }) => {
    const gap = fc.constantFrom('', ' ', ':', ' 0x');
    await forAll(
      60,
      fc.uint8Array({ minLength: 1 }),
      gap,
      fc.boolean(),
      async (bytes, between, upper) => {
        const hex = Buffer.from(bytes).toString('hex').match(/../g).join(between);
        const made = await dir.made({ size: 40, hex: upper ? hex.toUpperCase() : hex });
        expect(made).toBeBytes(repeated(bytes, 40));
      },
    );
    const stranger = fc
      .string({ unit: 'grapheme', minLength: 1 })
      .filter((text) => /[^\da-fx\s:]/i.test(text));
    await forAll(200, stranger, async (hex) => {
      expect((await rejection(dir.made({ size: 1, hex }))).code).toBe('ERR_INVALID_CONTENT');
    });
  });
});
