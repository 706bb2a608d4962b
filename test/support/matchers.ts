import { expect } from 'vitest';

expect.extend({
  // toEqual takes minutes over megabytes, and does not say where they differ.
  toBeBytes(actual, wanted) {
    const expected = typeof wanted === 'string' ? Buffer.from(wanted) : wanted;
    const message = () => {
      let at = 0;
      while (at < actual.length && actual[at] === expected[at]) at++;
      const near = (bytes) => JSON.stringify(Buffer.from(bytes).toString('latin1', at, at + 40));
      return `${actual.length} bytes for ${expected.length}; at ${at}, ${near(actual)} for ${near(expected)}`;
    };
    return { pass: Buffer.compare(actual, expected) === 0, message };
  },
});
