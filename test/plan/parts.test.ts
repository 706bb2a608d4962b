import { expect } from 'vitest';
import { KiB, rejection } from '../support/product';
import { CONTENTS, reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const size = 500_001;

onBothEngines((test) => {
  test.for(CONTENTS)('parts of %s make the whole in any order', async ([, content], { dir }) => {
    const write = (k) => dir.fill('file', { ...content, size, part: `${k}/5`, force: true });
    for (const k of [4, 1, 4]) await write(k);
    await Promise.all([5, 2, 3].map(write));
    expect(dir.read('file')).toBeBytes(reference({ ...content, size }));
  });

  test.for([{}, { sparse: true }, { zeros: true }])(
    'a part of %j clears its own old bytes and no others',
    async (content, { dir }) => {
      const old = Buffer.alloc(size, 'x');
      dir.write('file', old);
      await dir.fill('file', { ...content, size, part: '2/4', force: true });
      expect(dir.read('file')).toBeBytes(old.fill(0, 128 * KiB, 256 * KiB));
    },
  );

  test('slices meet on 64 KiB, and spare parts are empty', async ({ dir }) => {
    const lengths = [];
    for (const k of [1, 2, 3, 4, 5]) {
      const options = { size: 150_000, text: 'a', part: `${k}/5`, force: true };
      lengths.push((await dir.fill('file', options)).bytes);
    }
    expect(lengths).toEqual([0, 65536, 0, 65536, 18928]);
  });

  test('a longer file is refused and kept', async ({ dir }) => {
    dir.write('file', 'long');
    const error = await rejection(dir.fill('file', { size: 3, part: '1/1', force: true }));
    expect([error.code, `${dir.read('file')}`]).toEqual(['ERR_FILE_TOO_LONG', 'long']);
  });

  test('--check --part looks at its own slice alone', async ({ dir }) => {
    const options = { size, text: 'a', force: true };
    await dir.fill('file', { ...options, part: '2/4' });
    const verdict = (k) => dir.check('file', { ...options, part: `${k}/4` });
    expect(await verdict(2)).toEqual({ ok: true });
    expect(await verdict(1)).toEqual({ ok: false, offset: 0 });
    expect(await verdict(3)).toMatchObject({ ok: false, offset: 256 * KiB });
  });

  test('to standard output a part is just its slice', async ({ dir }) => {
    const { data } = await dir.cli(`- ${size} --random --seed 7 --part 2/4`);
    const whole = reference({ random: true, seed: '7', size });
    expect(data).toBeBytes(whole.subarray(128 * KiB, 256 * KiB));
  });
});
