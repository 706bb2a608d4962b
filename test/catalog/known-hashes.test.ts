// Users keep files and check them with later releases. Add to these hashes; never change one.
import { expect } from 'vitest';
import { KNOWN, LARGEST, LENGTH, seed } from '../support/known-hashes';
import { streamed } from '../support/product';
import { sha256 } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test, engine) => {
  test.for(KNOWN)('%s is %j', async ([hash, options], { dir }) => {
    const bytes = options.size
      ? await streamed({ ...options, engine, start: options.size - LENGTH })
      : await dir.made({ ...options, size: LENGTH });
    expect(sha256(bytes).slice(0, 32)).toBe(hash);
  });

  // A head holds the size, in its widest form here.
  test.for([
    ['82c7d1cb38fbed121ad69c8a791f84fd', 'png'],
    ['c0a7ac2c82d4fed7b57de820be247cac', 'jpeg'],
    ['7e3d0bb2443cfe772bb737a0bdc52f83', 'pdf'],
    ['81a40856f79fa75aeb511500e65d3e45', 'zip'],
    ['c63e829e2917029c62dc5f2a81e584d5', 'docx'],
    ['478912290b4f5a0228c92f794ecab939', 'xlsx'],
    ['e257b9a28f0721e9ecfeba03f177d331', 'mp4'],
    ['6f866d1187bb5c1f841f05aec6ef8228', 'wav'],
  ])('%s starts the largest %s', async ([hash, type]) => {
    const size = type === 'wav' ? 2 ** 32 : LARGEST;
    const bytes = await streamed({ type, seed, size, engine, end: 9999 });
    expect(sha256(bytes).slice(0, 32)).toBe(hash);
  });
});
