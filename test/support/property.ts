import fc from 'fast-check';

/** A seeded property test: `forAll(runs, ...arbitraries, body)`. */
export function forAll(numRuns, ...rest) {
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
