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

  test.for([1, 30, 100_000])('%i lines take a second at that rate', async (lines, { dir }) => {
    const started = performance.now();
    await dir.fill('file', { size: `${lines}lines`, line: 'tick', rate: `${lines} lines/s` });
    expect(performance.now() - started).toBeGreaterThan(980);
    expect(dir.read('file')).toBeBytes(repeated('tick\n', lines * 5));
  });

  test('a line that is too long to hold back is still written right', async ({ dir }) => {
    const bytes = Buffer.alloc(21e6, 'a').fill('\n', 21e6 - 1);
    await dir.fill('file', { size: 45e6, bytes, rate: '100lines' });
    expect(dir.read('file')).toBeBytes(repeated(bytes, 45e6));
  });

  test.for([
    ['--rate 10lines', /needs a content that has lines/],
    ['--rate 10lines --random', /needs a content that has lines/],
    ['--rate 10lines --text abc', /needs a content that has lines/],
    ['--rate 10lines --random-text', /needs a content that has lines/],
    ['--rate 10rows --type xlsx --columns name', /needs a content that has lines/],
    ['--rate 0lines --line a', /at least 1 line/],
    ['--rate 0.5lines --line a', /at least 1 line.*rate in bytes/s],
    ['--rate 10%', /for each second/],
    ['--rate 100 lines/s --line a', /Write --rate 100lines\/s, without/],
    ['--rate 10 MB', /Write --rate 10MB, without/],
    ['--rate 60lines/min --line a', /for each second/],
  ])('%s is refused', async ([flags, message], { dir }) => {
    const { status, stderr } = await dir.command(`f 99KB ${flags}`);
    expect([status, stderr, dir.list()]).toEqual([2, expect.stringMatching(message), []]);
  });

  test('one rate covers a whole set, and makes the default content written', async ({ dir }) => {
    const started = performance.now();
    const results = await dir.fillMany('f{n}', { size: 100, count: 5, rate: 1000 });
    expect(performance.now() - started).toBeGreaterThan(480);
    expect(results.map(({ allocation }) => allocation)).toEqual(Array(5).fill('written'));
  });
});
