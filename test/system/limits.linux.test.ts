// Under a server's limits, a job makes do or is refused, quickly and without litter.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { test } from '../support/scratch';

test('under ulimit -f, the launcher leaves nothing in the install folder', async ({ dir }) => {
  const filter = (name) => !name.endsWith('.cache');
  for (const name of ['package.json', 'bin', 'dist'])
    cpSync(join(ROOT, name), dir.path(name), { recursive: true, filter });
  const before = dir.list('dist');
  const { status } = await dir.shell('ulimit -f 10; "$NODE" bin/fastfill.js file 1KB --zeros');
  expect([status, dir.list('dist')]).toEqual([0, before]);
});
