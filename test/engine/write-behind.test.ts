import { expect, test } from 'vitest';
import { WriteBehind } from '../../src/engine/node/write-behind';

const LIMIT = 100;

/** Writes byte after byte to a file whose flushes end only when the writer waits for them. */
async function simulate(length) {
  const seen = { dirty: 0, mostDirty: 0, flushed: 0 };
  const file = {
    directBytes: 0,
    async write() {
      seen.mostDirty = Math.max(seen.mostDirty, ++seen.dirty);
      return 1;
    },
    async flushData() {
      const { dirty } = seen;
      await new Promise(setImmediate);
      seen.dirty -= dirty;
      seen.flushed += dirty;
    },
  };
  const sink = new WriteBehind(file, LIMIT, length);
  for (let position = 0; position < length; position++) await sink.write(position, Buffer.of(0));
  await sink.settle();
  return seen;
}

test.for([100, 101, 130, 150, 151, 199, 777])(
  'a job of %i bytes flushes just what passes the limit',
  async (length) => {
    expect(await simulate(length)).toMatchObject({ mostDirty: LIMIT, flushed: length - LIMIT });
  },
);
