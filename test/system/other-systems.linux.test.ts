// Systems that are not here, as far as a preloaded script can play them.
import { expect } from 'vitest';
import { refuseDeviceNames } from '../../src/plan/names';
import { COMMAND } from '../support/product';
import { test } from '../support/scratch';

function runWith(dir, preload, args) {
  const script = dir.write('preload.js', `(${preload})()`);
  const env = { FASTFILL_ENGINE: '' };
  return dir.run(process.execPath, ['-r', script, COMMAND, ...args.split(' ')], { env });
}

function asMacOs() {
  const fs = require('node:fs');
  const { fdatasync } = fs;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  require('node:os').freemem = () => 100e6;
  fs.fdatasync = (...args) => {
    console.error('flushed');
    fdatasync(...args);
  };
}

test('on macOS, a large job neither flushes nor advises building the addon', async ({ dir }) => {
  const { stderr } = await runWith(dir, asMacOs, 'file 120MB --line a');
  expect(stderr).toMatch(/^file: 120,000,000 bytes written[^\n]*\n$/);
  expect((await runWith(dir, asMacOs, '--info')).stdout).not.toContain('--build-addon');
});

test('on macOS, a replacement says that attributes are not kept', async ({ dir }) => {
  dir.write('file', 'old');
  expect((await runWith(dir, asMacOs, 'file 1 -f')).stderr).toMatch(/warning: .*attributes/);
});

test('standard streams that cannot be examined stop nothing', async ({ dir }) => {
  const unexaminable = () => {
    const fs = require('node:fs');
    const { fstatSync } = fs;
    fs.fstatSync = (fd, ...rest) => fstatSync(fd <= 2 ? 999 : fd, ...rest);
  };
  for (const args of ['--version', 'file 1', '- 2 --text a'])
    expect(await runWith(dir, unexaminable, args)).toMatchObject({ status: 0 });
});

// As a plain function: Wine would map these names to the machine's serial ports.
test('a set whose number completes the name of a Windows device is refused', () => {
  for (const pattern of ['COM{n}', 'lpt{n}', 'out\\com{n}', 'C:COM{n}', 'COM{n}:'])
    expect(() => refuseDeviceNames(pattern, 9), pattern).toThrow(/for a device/);
  for (const [pattern, count] of [
    ['COM{n}', 10],
    ['COM-{n}', 9],
    ['TELECOM{n}', 9],
  ])
    expect(() => refuseDeviceNames(pattern, count), pattern).not.toThrow();
});

test('--json is ASCII', async ({ dir }) => {
  const { stdout } = await dir.cli('é猫😀 1 --json');
  expect([/^[ -~]+\n$/.test(stdout), JSON.parse(stdout).path]).toEqual([true, 'é猫😀']);
});
