import fc from 'fast-check';
import { inject } from 'vitest';

/**
 * A seeded property test: `forAll(cases, ...arbitraries, body)`. `npm test` tries a tenth of the
 * cases, and `npm run test:sweeps` all of them.
 */
export function forAll(cases, ...rest) {
  const numRuns = Math.ceil(cases * inject('shareOfCases'));
  const body = rest.pop();
  const property = fc.asyncProperty(...rest, async (...values) => {
    await body(...values);
  });
  return fc.assert(property, { seed: 20261221, numRuns });
}

/** Settings that must never change a byte. */
export const tunings = fc.record(
  {
    io: fc.constantFrom('auto', 'direct', 'buffered'),
    bufferSize: fc.constantFrom(4096, 5000, 12288, 65536, 1 << 20),
    threads: fc.integer({ min: 1, max: 9 }),
    inPlace: fc.boolean(),
  },
  { requiredKeys: [] },
);
