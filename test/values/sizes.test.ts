import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FastfillError, parseSize } from '../support/product';
import { forAll } from '../support/property';

test.for([
  [4096, ['4096', '4096B', '4096 bytes', '0x1000', '04096', ' 4 kib ', '4K', 4096, 4096n]],
  [1e10, ['10GB', '10gb', '10 GB', '1e10', '10_000_000_000', '10,000,000,000', '0.01TB']],
  [10 * 2 ** 30, ['10GiB', '10G', '10g', '10Gi']],
  [8_200_000_000, ['8.2GB']],
  [
    1.5e9,
    [
      '1.5 gigabytes',
      '1.5Go',
      '1500MBytes',
      '1 500 000 000',
      '1\u202f500\u202f000\u202f000',
      '1.5e+9',
    ],
  ],
  [1024, ['1024.0', '1 kibibyte', '1Kio', '1KiBytes', '1024 octets']],
  [5_000_001, ['5MB+1', '5 MB + 1 B', '6MB-1MB+0x1', '5e6+1', '50000000e-1+1']],
  [5 * 2 ** 20 - 1, ['5MiB-1']],
  [31, ['0x1e+1']],
  [1126, ['1.1KiB']],
  [0, ['0', '0GB', 0]],
  [2 ** 53 - 1, ['9007199254740991']],
  [9e15, ['9PB']],
])('%i bytes', ([bytes, spellings]) => {
  for (const spelling of spellings) expect(parseSize(spelling), `${spelling}`).toBe(bytes);
});

test('binary counts GB as GiB', () => {
  expect(parseSize('10GB', { binary: true })).toBe(10737418240);
});

test.for([
  ['1,5GB', /comma.*\nWrite 1\.5GB or 15GB/],
  ['1,500MB', /comma.*\nWrite 1\.500MB or 1500MB/],
  ['-1', /negative.*\n.*10GB/],
  ['1.5', /whole number.*\n.*1\.5GB/],
  ['1.000', /whole number/],
  ['1-2', /A range is written 1\.\.2/],
  ['5MB+', /not a number/],
  ['10 00', /not a number/],
  ['9PB+9PB', /limit/],
  ['5xyz', /unknown unit.*\n.*5MB/],
  ['', /empty.*\n.*10GB/],
  ['9007199254740992', /limit/],
  ['8PiB', /limit/],
  ['1e999999999999', /limit/],
  ['1e-999999999999', /exponent/],
  ['25%', /percentage of free space/],
  [1.5, /whole number/],
  [-1, /negative/],
  [Number.NaN, /not a number/],
  [Infinity, /not a number/],
  [null, /number, bigint or string/],
])('%j is refused', ([size, message]) => {
  expect(() => parseSize(size)).toThrow(message);
  expect(() => parseSize(size)).toThrow(expect.objectContaining({ code: 'ERR_INVALID_SIZE' }));
});

test('a megabyte of digits is refused in a short message', () => {
  expect(() => parseSize('9'.repeat(1e6))).toThrow(/^.{1,120}too long/);
});

test('decimals are exact in every unit', () =>
  forAll(500, fc.nat(7999), fc.nat(4), fc.boolean(), (thousandths, power, isBinary) => {
    const text = `${(thousandths / 1000).toFixed(3)}${'KMGTP'[power]}${isBinary ? 'iB' : 'B'}`;
    const unit = (isBinary ? 1024n : 1000n) ** BigInt(power + 1);
    expect(BigInt(parseSize(text))).toBe((BigInt(thousandths) * unit) / 1000n);
  }));

test('any text gives a whole number or a size error', () => {
  const likely = fc.string({ unit: fc.constantFrom(...'0123456789.,_eExX-+ kKgGiBb%') });
  return forAll(3000, fc.oneof(likely, fc.string({ unit: 'binary' })), (text) => {
    let bytes: number;
    try {
      bytes = parseSize(text);
    } catch (error) {
      expect(error).toBeInstanceOf(FastfillError);
      return expect(error.code).toBe('ERR_INVALID_SIZE');
    }
    expect(Number.isSafeInteger(bytes) && bytes >= 0).toBe(true);
  });
});
