// Release 26e9aef padded three kinds of input wrongly. Their bytes have changed, but a check must
// still accept the old ones. support/padded-wrongly has an input of each kind, and what that release
// made from it with `3000 --seed 7`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { check, ROOT } from '../../support/product';
import { sha256 } from '../../support/reference';
import { onBothEngines } from '../../support/scratch';

const FOLDER = join(ROOT, 'test', 'support', 'padded-wrongly');

// The first half of SHA-256 of the corrected file. Never change one.
const INPUTS = [
  ['two-pictures.jpg', '0c8adb4125c8b5e184b91b1ead1b5058'],
  ['late-mimetype.ods', '854d4498496ca0d3a904ed1762c44fff'],
  ['small-size.pdf', '6af0c6003fcce8b2786994524c337e69'],
];

const jobFor = (name) => ({ from: join(FOLDER, name), size: 3000, seed: 7 });
const oldBytesOf = (name) => readFileSync(join(FOLDER, `padded-${name}`));

onBothEngines((test, engine) => {
  test.for(INPUTS)('%s is padded to its corrected bytes', async ([name, hash], { dir }) => {
    expect(sha256(await dir.made(jobFor(name))).slice(0, 32)).toBe(hash);
    expect(await dir.check('made', jobFor(name))).toEqual({ ok: true });
    expect(dir.read('made')).not.toBeBytes(oldBytesOf(name));
  });

  test.for(INPUTS)('what was made from %s before still passes', async ([name], { dir }) => {
    const job = jobFor(name);
    dir.write('old', oldBytesOf(name));
    expect(await dir.check('old', job)).toEqual({ ok: true });
    expect(await dir.check('old', { ...job, all: true })).toMatchObject({ ok: true });
    expect(await check(oldBytesOf(name), { ...job, engine })).toEqual({ ok: true });
    const piped = await dir.cli(['-', '3000', '--from', job.from, '--seed', '7', '--check'], {
      input: oldBytesOf(name),
    });
    expect(piped.status).toBe(0);
  });

  test.for(INPUTS)('the old pieces of a split %s still pass', async ([name], { dir }) => {
    dir.write('piece1', oldBytesOf(name).subarray(0, 2000));
    dir.write('piece2', oldBytesOf(name).subarray(2000));
    expect(await dir.check('piece{n}', { ...jobFor(name), split: 2000 })).toEqual({ ok: true });
  });

  test.for(INPUTS)('damage to either version of %s is found', async ([name], { dir }) => {
    for (const bytes of [oldBytesOf(name), await dir.made(jobFor(name))]) {
      bytes[2500] ^= 1;
      dir.write('damaged', bytes);
      expect(await dir.check('damaged', jobFor(name))).toMatchObject({ ok: false, offset: 2500 });
    }
  });
});
