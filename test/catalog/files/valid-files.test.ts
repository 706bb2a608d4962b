// What needs no other program. files.readers.test.ts opens the files.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect } from 'vitest';
import { awkwardSizes, between, TYPES } from '../../support/files';
import { rejection, streamed } from '../../support/product';
import { forAll, tunings } from '../../support/property';
import { lane, sha256 } from '../../support/reference';
import { onBothEngines, test } from '../../support/scratch';

const NAMES = Object.keys(TYPES);

test.for(NAMES)('the engines agree on %s at each awkward size', async (type) => {
  for (const size of (await awkwardSizes(type)).filter((_, i) => i % 3 === 0)) {
    const bytes = await streamed({ type, size, seed: 7, engine: 'node' });
    expect(bytes).toHaveLength(size);
    expect(await streamed({ type, size, seed: 7, engine: 'native' })).toBeBytes(bytes);
  }
});

test.for(NAMES)('the smallest %s has room for filler with any code', async (type) => {
  for (const seed of between(1, 100)) {
    const bytes = await streamed({ type, size: TYPES[type].least, seed });
    expect(bytes.includes(lane(`${seed}`, 0, 64).subarray(16))).toBe(true);
  }
});

onBothEngines((test, engine) => {
  test.for(NAMES)('%s is the same through any tuning, range, split or part', (type, { dir }) => {
    const sizes = fc.integer({ min: 10_000, max: 400_000 });
    return forAll(3, sizes, tunings, fc.nat(9999), async (size, tuning, start) => {
      const options = { type, size, seed: size };
      const whole = await streamed({ ...options, engine: 'node' });
      expect(await dir.made({ ...options, ...tuning })).toBeBytes(whole);
      expect(await dir.check('made', { ...options, ...tuning })).toEqual({ ok: true });
      expect(await dir.check('made', { ...options, seed: 0 })).toMatchObject({ ok: false });
      const end = size - 1 - (start % 300);
      expect(await streamed({ ...options, engine, start, end })).toBeBytes(
        whole.subarray(start, end + 1),
      );
      await dir.fillMany(`${size}-{n}`, { ...options, split: Math.ceil(size / 3) });
      expect(Buffer.concat([1, 2, 3].map((n) => dir.read(`${size}-${n}`)))).toBeBytes(whole);
      for (const k of [3, 1, 2])
        await dir.fill(`${size}`, { ...options, part: `${k}/3`, force: true });
      expect(dir.read(`${size}`)).toBeBytes(whole);
    });
  });

  test.for(NAMES)('a %s keeps its size through gzip', async (type, { dir }) => {
    const bytes = await dir.made({ type, size: '1MB' });
    expect(gzipSync(bytes).length).toBeGreaterThan(992_000);
  });

  test('each file of a set has its own label and filler, whatever its name', async ({ dir }) => {
    await dir.fillMany('f{n}.pdf', { type: 'auto', size: 2000, count: 3, seed: 7 });
    for (const n of [1, 2, 3]) {
      const code = sha256(`7/${n}`).slice(0, 8).toUpperCase();
      expect(`${dir.read(`f${n}.pdf`)}`).toContain(`(Code ${code})`);
      expect(dir.read(`f${n}.pdf`)).toBeBytes(
        await dir.made({ type: 'pdf', size: 2000, seed: `7/${n}` }),
      );
    }
  });

  test.for([
    ['a.JPG', 'auto', 'jpeg'],
    ['a.tar.zip', 'auto', 'zip'],
    ['a.png', 'jpg', 'jpeg'],
    ['a', 'PNG', 'png'],
  ])('%s with --type %s is a %s', async ([name, typed, type], { dir }) => {
    await dir.command(`${name} 10KB --type ${typed} --seed 7`);
    expect(dir.read(name)).toBeBytes(await streamed({ type, size: '10KB', seed: 7 }));
  });

  test('without --type an extension means nothing', async ({ dir }) => {
    await dir.command('a.png 10KB');
    expect(dir.read('a.png')).toBeBytes(Buffer.alloc(10_000));
  });
});

test.for(NAMES)('a %s that is too small is refused with the range', async (type, { dir }) => {
  const { least } = TYPES[type];
  const error = await rejection(dir.fill('f', { type, size: least - 1 }));
  expect(error).toMatchObject({ code: 'ERR_INVALID_SIZE', badInput: true });
  expect(error.message).toContain(`from ${least.toLocaleString('en')} to `);
});

test.for([
  ['f 4GiB+1 --type wav', /from 5,000 to 4,294,967,296 bytes/],
  ['f 0 --type zip', /from 500 to/],
  ['f 1MB --type gif', /'gif' is unknown[\s\S]*csv, .*png, jpeg, pdf, zip, docx, xlsx, mp4, wav/],
  ['f 1MB --type docs', /Did you mean docx/],
  ['f.gif 1MB --type auto', /'f.gif' is unknown[\s\S]*\.png, \.jpg, \.jpeg/],
  ['- 1MB --type auto', /a stream has none/],
  ['f 10rows --type png', /rows or lines does not apply/],
  ['f 1MB --type png --tail drop', /--tail does not apply to --type png/],
  ['f 1MB --type png --no-header', /--no-header does not apply to --type png/],
  ['f 1MB --type png --columns a:row', /type png does not apply to --columns/],
  ['f 1MB --type png --random', /cannot go together/],
  ['f 1MB --type png --check', /needs --seed/],
])('%s is refused', async ([args, message], { dir }) => {
  expect(await dir.command(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(dir.list()).toEqual([]);
});
