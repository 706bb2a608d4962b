// test/core/job_test.cc has the same test for the native engine.
import { expect } from 'vitest';
import { lane } from '../support/reference';
import { test } from '../support/scratch';

/** Preloaded into the command, this delays every direct write, or every buffered one. */
function delayWrites(isDirectSlow) {
  const fs = require('node:fs');
  const { write } = fs;
  fs.write = (fd, ...rest) => {
    const [, flags] = /flags:\s*(\d+)/.exec(fs.readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8'));
    const isDirect = (Number.parseInt(flags, 8) & fs.constants.O_DIRECT) !== 0;
    setTimeout(write, isDirect === isDirectSlow ? 300 : 1, fd, ...rest);
  };
  for (const symbol of Object.getOwnPropertySymbols(write)) fs.write[symbol] = write[symbol];
}

// --sync makes the job start with direct writes.
test.for([
  [true, '--sync', 'buffered'],
  [false, '--parents', 'direct'],
])('the Node engine leaves the slower way: %s %s', async ([isDirectSlow, flag, io], { dir }) => {
  const preload = dir.write('slow.cjs', `(${delayWrites})(${isDirectSlow})`);
  const { stdout } = await dir.cli(
    `f 20000003 --random --seed 7 --engine node --buffer-size 256KiB --json ${flag}`,
    { env: { NODE_OPTIONS: `--require ${preload}` } },
  );
  expect(JSON.parse(stdout).io).toBe(io);
  expect(dir.read('f')).toBeBytes(lane('7', 0, 20_000_003));
});
