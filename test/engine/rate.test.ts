// These assert only that a job is never ahead of its rate, which no slow machine can break.
import { expect } from 'vitest';
import { repeated } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test) => {
  test.for([20, 3000, 5e6])(
    'at %i bytes a second a file in place grows in steps',
    async (rate, { dir }) => {
      const started = performance.now();
      const lengths = new Set();
      const onProgress = () => {
        const length = dir.length('file');
        expect(length).toBeLessThanOrEqual(rate * ((performance.now() - started) / 1000 + 0.02));
        lengths.add(length);
      };
      await dir.fill('file', { size: rate, line: 'tick', rate, inPlace: true, onProgress });
      expect(lengths.size).toBeGreaterThan(2);
      expect(dir.read('file')).toBeBytes(repeated('tick\n', rate));
    },
  );

  test('one rate covers a whole set, and makes the default content written', async ({ dir }) => {
    const started = performance.now();
    const results = await dir.fillMany('f{n}', { size: 100, count: 5, rate: 1000 });
    expect(performance.now() - started).toBeGreaterThan(480);
    expect(results.map(({ allocation }) => allocation)).toEqual(Array(5).fill('written'));
  });
});
