// A copy is damaged in known ways, and exactly those ranges must come back.
import { mkdirSync, rmSync } from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect } from 'vitest';
import { check, KiB, MiB, rejection, streamed } from '../support/product';
import { forAll } from '../support/property';
import { CONTENTS, lane } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

const SIZE = 5 * MiB + 777;
const GOOD = lane('7', 0, SIZE);
const NOISE = lane('noise', 0, SIZE);
const JOB = { size: SIZE, random: true, seed: '7', all: true };

/** From its first wrong byte to its last. */
function trimmed(copy, good, { offset, length, kind, from }) {
  let [first, end] = [offset, offset + length];
  while (copy[first] === good[first]) first++;
  while (copy[end - 1] === good[end - 1]) end--;
  return {
    offset: first,
    length: end - first,
    kind,
    ...(from !== undefined && { from: from + first - offset }),
  };
}

const HARMS = {
  zeros: (copy, offset, length) => copy.fill(0, offset, offset + length) && { length },
  changed: (copy, offset, length) => ({
    length: NOISE.copy(copy, offset, offset, offset + length),
  }),
  flipped(copy, offset, length) {
    // No byte becomes 0, which would be zeros.
    for (const at of [offset, offset + (length % 400) + 1]) copy[at] ^= copy[at] === 4 ? 8 : 4;
    return { length: (length % 400) + 2 };
  },
  misplaced(copy, offset, length, shift) {
    const from = (offset + shift) % (SIZE - length);
    return { length: GOOD.copy(copy, offset, from, from + length), from };
  },
};

// Each starts near a multiple of 1 MiB, where buffers, windows and pieces meet.
const harms = fc.array(
  fc.record({
    kind: fc.constantFrom(...Object.keys(HARMS)),
    before: fc.oneof(fc.nat(40), fc.nat(2000), fc.nat(300_000)),
    length: fc.oneof(fc.integer({ min: 40, max: 5000 }), fc.integer({ min: 40, max: 700_000 })),
    shift: fc.constantFrom(1, 7, 4096, MiB, 2 * MiB + 3),
  }),
  { maxLength: 4 },
);

function harm(list, lengthChange) {
  const copy = Buffer.from(GOOD);
  const ranges = list.map(({ kind, before, length, shift }, i) => {
    const offset = (i + 1) * MiB - before;
    return trimmed(copy, GOOD, { offset, kind, ...HARMS[kind](copy, offset, length, shift) });
  });
  if (lengthChange < 0)
    ranges.push({ offset: SIZE + lengthChange, length: -lengthChange, kind: 'truncated' });
  if (lengthChange > 0) ranges.push({ offset: SIZE, length: lengthChange, kind: 'extra' });
  return { copy: Buffer.concat([copy, NOISE], SIZE + lengthChange), ranges };
}

function* inPieces(bytes, length) {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
}

const withoutPaths = ({ damage }) => damage.map(({ path: _, ...range }) => range);

onBothEngines((test, engine) => {
  test('known damage comes back from a file and from a stream', ({ dir }) =>
    forAll(
      25,
      harms,
      fc.constantFrom(0, 0, -1, -5000, 1, 70_000),
      fc.integer({ min: 1, max: 9 }),
      fc.constantFrom(999, 65_536, 9 * MiB),
      async (list, lengthChange, threads, piece) => {
        const { copy, ranges } = harm(list, lengthChange);
        dir.write('copy', copy);
        const result = await dir.check('copy', { ...JOB, threads, bufferSize: 64 * KiB });
        expect(withoutPaths(result)).toEqual(ranges);
        expect(result).toMatchObject({
          ...(await dir.check('copy', { ...JOB, all: false })),
          damagedRanges: ranges.length,
          damagedBytes: ranges.reduce((sum, { length }) => sum + length, 0),
        });
        const fromStream = await check(Readable.from(inPieces(copy, piece)), { ...JOB, engine });
        expect(fromStream).toEqual({ ...result, damage: ranges, seconds: expect.any(Number) });
        expect(result.checkedBytes).toBe(Math.min(SIZE, copy.length));
      },
    ));

  test('known damage comes back from a pipe', ({ dir }) =>
    forAll(4, harms, fc.constantFrom(-9, 9), async (list, lengthChange) => {
      const { copy, ranges } = harm(list, lengthChange);
      const { status, stdout } = await dir.cli(`- ${SIZE} --random --seed 7 --check --all --json`, {
        input: copy,
      });
      expect([status, withoutPaths(JSON.parse(stdout))]).toEqual([1, ranges]);
    }));

  test('a range is cut where its kind changes, and ends at 512 right bytes', async () => {
    const copy = Buffer.from(GOOD);
    const ranges = [];
    let offset = MiB - 9000;
    for (const [kind, length, shift] of [
      ['changed', 700],
      ['zeros', 600],
      ['misplaced', 9000, 5],
      ['misplaced', 99, 77],
      ['changed', 9000],
      ['misplaced', 50, 9],
    ]) {
      ranges.push({ offset, kind, ...HARMS[kind](copy, offset, length, shift) });
      offset += length;
    }
    for (const at of [2 * MiB, 2 * MiB + 512, 2 * MiB + 1025]) copy[at] ^= 1;
    const { damage } = await check(copy, { ...JOB, engine });
    expect(damage).toEqual([
      ...ranges.map((range) => trimmed(copy, GOOD, range)),
      { offset: 2 * MiB, length: 513, kind: 'flipped' },
      { offset: 2 * MiB + 1025, length: 1, kind: 'flipped' },
    ]);
  });

  test('bytes that are dropped in the middle shift all the rest', async () => {
    const copy = Buffer.concat([GOOD.subarray(0, 1000), GOOD.subarray(1003)]);
    expect((await check(copy, { ...JOB, engine })).damage).toEqual([
      { offset: 1000, length: SIZE - 1003, kind: 'misplaced', from: 1003 },
      { offset: SIZE - 3, length: 3, kind: 'truncated' },
    ]);
  });

  test('the list stops at 1,000 ranges, and the totals do not', async () => {
    const copy = Buffer.from(GOOD);
    for (let at = 0; at + 1024 <= SIZE; at += 2048)
      for (let i = at; i < at + 1024; i++) copy[i] ^= 0xff;
    const { damage, damagedRanges, damagedBytes } = await check(copy, { ...JOB, engine });
    expect([damage.length, damagedRanges, damagedBytes]).toEqual([1000, 2560, 2560 * 1024]);
  });

  test.for([
    ...CONTENTS,
    ['rows', { type: 'csv', seed: 7 }],
    ['a PDF', { type: 'pdf', seed: 7 }],
    ['dedupe', { random: true, seed: 7, dedupe: 9 }],
  ])('damage to %s is found', async ([, content], { dir }) => {
    const copy = await streamed({ ...content, size: 100_001 });
    for (let at = 5000; at < 6000; at++) copy[at] = ~copy[at] || 1;
    dir.write('copy', copy);
    const result = await dir.check('copy', { ...content, size: 100_001, all: true });
    expect(withoutPaths(result)).toEqual([{ offset: 5000, length: 1000, kind: 'changed' }]);
  });

  test('a set reports swapped pieces, and missing and surplus files', async ({ dir }) => {
    const job = { size: 40_000, split: 1000, fanout: 4, random: true, seed: '7' };
    const paths = (await dir.fillMany('t/{dir}/f{n}.x', job)).map(({ path }) => path);
    const checkAll = () => dir.check('t/{dir}/f{n}.x', { ...job, all: true, threads: 4 });
    expect(await checkAll()).toMatchObject({ ok: true, damage: [], missing: [], surplusFiles: 0 });
    dir.write('t/1/1/f02.x', GOOD.subarray(30_000, 31_000));
    for (const index of [20, 39]) rmSync(paths[index]);
    mkdirSync(dir.path('t/9'));
    for (const name of ['t/1/1/f41.x', 't/9/f01.x', 't/1/1/f1.x', 't/1/1/other', 't/f01.x'])
      dir.write(name, '');
    const result = await checkAll();
    expect(result).toMatchObject({
      ok: false,
      path: paths[1],
      damage: [{ path: paths[1], offset: 0, length: 1000, kind: 'misplaced', from: 30_000 }],
      damagedFiles: 1,
      missing: [paths[20], paths[39]],
      surplusFiles: 3,
    });
    expect(result.surplus.map((path) => path.slice(dir.path('t/').length)).sort()).toEqual([
      '1/1/f1.x',
      '1/1/f41.x',
      '9/f01.x',
    ]);
  });

  test.for([
    ['bytes', (bytes) => bytes],
    ['a Blob', (bytes) => new Blob([bytes])],
    ['a web stream', (bytes) => new Blob([bytes]).stream()],
    ["Node's stream", (bytes) => Readable.from(inPieces(bytes, 7))],
  ])('%s can be checked, as a range too', async ([, sourceOf]) => {
    const range = { ...JOB, all: false, engine, start: 100, end: 199 };
    const checked = (from, to) => check(sourceOf(GOOD.subarray(from, to)), range);
    expect(await checked(100, 200)).toEqual({ ok: true });
    expect(await checked(101, 201)).toEqual({ ok: false, offset: 0 });
    expect(await checked(100, 150)).toEqual({
      ok: false,
      offset: 50,
      expectedBytes: 100,
      actualBytes: 50,
    });
    expect(await checked(100, 201)).toMatchObject({ ok: false, offset: 100, expectedBytes: 100 });
  });

  test('a failed verify leaves the file, and rejects with the report', async ({ dir }) => {
    const onProgress = () => dir.length('file') > 0 && dir.write('file', 'short');
    const error = await rejection(
      dir.fill('file', { size: 9, text: 'short', verify: true, onProgress }),
    );
    expect([error.code, error.report.damage[0].kind, dir.list()]).toEqual([
      'ERR_VERIFY_FAILED',
      'truncated',
      ['file'],
    ]);
  });
});

test.for([
  ['one block from near the end', 0, SIZE - 90_000, 4096],
  ['the very last block', 0, SIZE - 4096, 4096],
  ['the first block at the end', SIZE - 4096, 0, 4096],
  ['a fifth of the file, which stops short of the end', 0, 3.7 * MiB, MiB],
])('a copy of %s is no sign of a fake drive', async ([, to, from, length]) => {
  const copy = Buffer.from(GOOD);
  GOOD.copy(copy, to, Math.floor(from), Math.floor(from) + length);
  const result = await check(copy, JOB);
  expect([result.damage[0].kind, result.realCapacity]).toEqual(['misplaced', undefined]);
});

test.for([MiB, 2 * MiB, 4 * MiB])('a drive that holds %i bytes is found out', async (capacity) => {
  const drive = Buffer.alloc(capacity);
  for (let at = 0; at < SIZE; at += capacity) GOOD.copy(drive, 0, at);
  const keepsLastLap = Buffer.alloc(SIZE, drive);
  const keepsFirstLap = Buffer.alloc(SIZE, GOOD.subarray(0, capacity));
  for (const copy of [keepsLastLap, keepsFirstLap]) {
    expect((await check(copy, JOB)).realCapacity).toBe(capacity);
  }
});

test('a stalled source can be aborted', async () => {
  const signal = AbortSignal.timeout(20);
  const error = await rejection(check(new Readable({ read() {} }), { size: 9, signal }));
  expect(error.name).toBe('AbortError');
});

test('a person gets the total, the ranges, and a hint at a wrong seed', async ({ dir }) => {
  const copy = Buffer.from(GOOD).fill(0, 409_600, 421_888);
  GOOD.copy(copy, 2 * MiB, MiB, 2 * MiB);
  copy[4_000_000] ^= 1;
  dir.write('copy\u202e', copy);
  const report = async (seed) =>
    (await dir.command(`copy\u202e ${SIZE} --random --seed ${seed} --check --all`)).stderr;
  expect(await report(7)).toBe(`copy\\u202e: 3 damaged ranges, 1,060,865 of 5,243,657 bytes
      409,600  +12,288     zeros
    2,097,152  +1,048,576  the bytes of offset 1,048,576
    4,000,000  +1          1 bit flipped
`);
  expect(await report(8)).toMatch(/wrong from end to end. Did you give the same seed/);
});

test.for([
  ['f 1 --all', /--all goes with --check/],
  ['f 1 --verify --check', /cannot go with --check/],
  ['- 1 --verify', /a stream cannot be read back/],
])('fastfill %s is a usage error', async ([args, message], { dir }) => {
  expect(await dir.command(args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(dir.list()).toEqual([]);
});

test.for([
  [() => Readable.from(['text']), {}, /gives strings/],
  [() => Readable.from([1]), {}, /a Uint8Array for each chunk/],
  [() => 'path', { start: 1 }, /with a path/],
  [() => Buffer.alloc(9), { random: true }, /needs seed/],
  [() => Buffer.alloc(9), { count: 2 }, /no option 'count'/],
])('bad input %# is refused', async ([sourceOf, options, message]) => {
  const error = await rejection(check(sourceOf(), { size: 9, ...options }));
  expect([error.badInput, error.message]).toEqual([true, expect.stringMatching(message)]);
});
