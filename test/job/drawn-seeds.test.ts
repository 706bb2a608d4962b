// A job that ends early must not take the seed of its files with it.
import { expect } from 'vitest';
import { rejection } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test) => {
  /** Cancels the job once it has written more than so many bytes. */
  function cancelledAfter(bytes, options) {
    const controller = new AbortController();
    const onProgress = (progress) => progress.bytes > bytes && controller.abort();
    return { ...options, random: true, rate: '10KB', signal: controller.signal, onProgress };
  }

  test('a cancelled set gives the seed of its complete files', async ({ dir }) => {
    const job = cancelledAfter(2500, { size: 1000, count: 999 });
    const { seed, message } = await rejection(dir.fillMany('f{n}', job));
    expect(message).toContain(`The seed was ${seed}.`);
    expect(dir.read('f001')).toBeBytes(lane(`${seed}/1`, 0, 1000));
  });

  test('so does a file that is left incomplete in place', async ({ dir }) => {
    const { seed } = await rejection(
      dir.fill('f', cancelledAfter(9, { size: 1e6, inPlace: true })),
    );
    expect(dir.readAt('f', 0, 9)).toBeBytes(lane(seed, 0, 9));
  });

  test('no seed is given if it was not drawn, or if no file is left', async ({ dir }) => {
    for (const more of [{}, { inPlace: true, seed: '7' }]) {
      const error = await rejection(dir.fill('f', cancelledAfter(9, { size: 1e6, ...more })));
      expect([error.seed, error.message]).toEqual([undefined, expect.not.stringContaining('seed')]);
    }
  });
});
