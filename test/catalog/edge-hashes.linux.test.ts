// Small jobs whose bytes show an error of one in the code that decides them: a tie between two
// lengths, the edge of a part, a least size. Each line of edge-hashes.jsonl is a hash from release
// 26e9aef and a job. Add to them; never change one. Some make large holes, so they run on Linux only.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { hashOfJob } from '../support/job-hash';
import { LIBRARY, load, ROOT } from '../support/product';
import { onBothEngines } from '../support/scratch';

const lines = readFileSync(join(ROOT, 'test', 'support', 'edge-hashes.jsonl'), 'utf8');
const PINNED = lines.trim().split('\n').map(JSON.parse);

onBothEngines((test, engine) => {
  test.for(PINNED)('%s is %j', async ([hash, job], { dir }) => {
    expect(await hashOfJob(load(LIBRARY), { ...job, engine }, dir.folder)).toBe(hash);
  });
});
