import { expect } from 'vitest';
import { check, KiB, rejection } from '../support/product';
import { CONTENTS, reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const size = 200_003;
const bufferSize = 64 * KiB;

function damaged(bytes, ...offsets) {
  const copy = Buffer.from(bytes);
  for (const offset of offsets) copy[offset] ^= 1;
  return copy;
}

onBothEngines((test) => {
  test.for(CONTENTS)(
    'finds any changed byte and wrong length in %s',
    async ([, content], { dir }) => {
      const whole = reference({ ...content, size });
      for (const io of ['auto', 'buffered']) {
        const verdict = (bytes) => {
          dir.write('file', bytes);
          return dir.check('file', { ...content, size, bufferSize, io, threads: 3 });
        };
        expect(await verdict(whole)).toEqual({ ok: true });
        for (const offset of [0, 4096, bufferSize - 1, bufferSize, size - 1]) {
          expect(await verdict(damaged(whole, offset))).toEqual({ ok: false, offset });
        }
        expect(await verdict(damaged(whole, 70_000, 140_000))).toEqual({
          ok: false,
          offset: 70_000,
        });
        for (const actualBytes of [0, bufferSize, size - 1, size + 1]) {
          expect(await verdict(Buffer.concat([whole], actualBytes))).toEqual({
            ok: false,
            offset: Math.min(actualBytes, size),
            expectedBytes: size,
            actualBytes,
          });
        }
      }
    },
  );

  test('writes nothing, and reports a missing file as an error', async ({ dir }) => {
    const error = await rejection(dir.check('missing', { size: 1 }));
    expect(error).toMatchObject({ code: 'ENOENT', syscall: 'open', path: dir.path('missing') });
    expect(dir.list()).toEqual([]);
  });

  test('the command names the offset or the length, and exits with 1', async ({ dir }) => {
    dir.write('file', 'ababXb');
    expect(await dir.cli('file 6 --text ab --check --json')).toMatchObject({
      status: 1,
      stdout: '{"ok":false,"offset":4}\n',
      stderr: 'file: differs at offset 4\n',
    });
    expect(await dir.cli('file 4 --text ab --check')).toMatchObject({
      status: 1,
      stderr: 'file: wrong length, 6 bytes where 4 are expected\n',
    });
    expect((await dir.cli('file 6 --text ababX --check')).status).toBe(1);
    expect(await dir.cli('file 6 --text ababXb --check')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^file: ok, 6 bytes checked in /),
    });
  });

  test('reads standard input', async ({ dir }) => {
    const whole = reference({ random: true, seed: '7', size });
    const verdict = async (input) =>
      JSON.parse((await dir.cli(`- ${size} --random --seed 7 --check --json`, { input })).stdout);
    expect(await verdict(whole)).toEqual({ ok: true });
    expect(await verdict(damaged(whole, 99_999))).toEqual({ ok: false, offset: 99_999 });
    const wrongLength = { ok: false, expectedBytes: size };
    expect(await verdict(whole.subarray(0, 9))).toEqual({
      ...wrongLength,
      offset: 9,
      actualBytes: 9,
    });
    expect(await verdict(Buffer.concat([whole, whole]))).toEqual({ ...wrongLength, offset: size });
  });

  test('can be aborted', async ({ dir }) => {
    dir.write('file', 'a');
    const controller = new AbortController();
    const options = { size: 1, signal: controller.signal, onProgress: () => controller.abort() };
    expect((await rejection(dir.check('file', options))).name).toBe('AbortError');
  });
});

// test/install/projects.test.ts has the real jsdom, in a release whose Blob has no arrayBuffer.
onBothEngines((test, engine) => {
  test('a Blob without a stream is read in slices', async () => {
    const bytes = Buffer.alloc(3e6, 'a');
    const job = { size: 3e6, text: 'a', engine };
    const blob = () => Object.assign(new Blob([bytes]), { stream: undefined });
    expect(await check(blob(), job)).toEqual({ ok: true });
    bytes[2_500_000] = 0;
    expect(await check(blob(), job)).toEqual({ ok: false, offset: 2_500_000 });
    const unreadable = Object.assign(blob(), { arrayBuffer: undefined });
    await expect(check(unreadable, job)).rejects.toThrow('a Blob that can be read');
  });
});
