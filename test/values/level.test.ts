// The spellings of a level. test/percent/level.root.test.ts fills real volumes.
import { expect } from 'vitest';
import { spaceOf } from '../../src/system/volume';
import { parseLevel } from '../../src/values/level';
import { createFillStream, parseSize } from '../support/product';
import { test } from '../support/scratch';

function freeOf(text, binary = false) {
  const { freeShare, freeBytes } = parseLevel(text, { binary, warnings: [] });
  return freeBytes ?? Number(freeShare.numerator) / Number(freeShare.denominator);
}

test.for([
  ['85%used', 0.15],
  ['85 % USED', 0.15],
  ['99.5%used', 0.005],
  ['10%free', 0.1],
  ['100MBfree', 1e8],
  ['100 MB free', 1e8],
  ['1Gfree', 2 ** 30],
  ['0free', 0],
])('%s leaves %d free', ([text, free]) => {
  expect(freeOf(text)).toBe(free);
});

test('--binary applies to a level', () => {
  expect(freeOf('1MBfree', true)).toBe(2 ** 20);
});

test.for([
  '100%-100MB',
  '-10%',
  '85used',
  '100MBused',
  '85%full',
  '85%usd',
  'used85%',
  '-5%free',
  '100%-1MBfree',
  '10%..20%free',
])('the error for %s names the forms of a level', async (size, { dir }) => {
  const { status, stderr } = await dir.command(['f', size]);
  expect([status, stderr, dir.list()]).toEqual([
    2,
    expect.stringContaining('85%used, 10%free or 100MBfree'),
    [],
  ]);
});

test.for([
  ['f 85,5%used', /Write 85\.5%used/],
  ['f 85%used+1', /is a level, which works only as the whole size/],
  ['f 101%used', /more than the whole volume/],
  ['f 85%used --check', /A level cannot go with --check/],
  ['f 1MBfree --resume', /A level cannot go with --resume/],
  ['f{n} 9 --split 1MBfree', /is a level, which works only as the whole size/],
  ['- 85%used', /A level needs a volume/],
  ['85%used f', /Try: fastfill f 85%used/],
  ['f 10free --strict', /10free leaves 10 bytes/],
])('%s is refused', async ([command, message], { dir }) => {
  const { status, stderr } = await dir.command(command);
  expect([status, stderr, dir.list()]).toEqual([2, expect.stringMatching(message), []]);
});

test('a level has no meaning without a volume', () => {
  expect(() => parseSize('1MBfree')).toThrow(/is a level/);
  expect(() => createFillStream({ size: '85%used' })).toThrow(/is a level/);
});

test('Explorer counts as used what df leaves out, and a capped count is not trusted', () => {
  const status = { blocks: 100, bfree: 30, bavail: 20 };
  expect(spaceOf(status, 10, false)).toEqual({ free: 200, used: 700 });
  expect(spaceOf(status, 10, true)).toEqual({ free: 200, used: 800 });
  expect(spaceOf({ ...status, blocks: 2 ** 32 - 1 }, 10, true)).toEqual({ free: 200 });
});
