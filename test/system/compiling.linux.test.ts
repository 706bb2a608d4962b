// What the build says if it cannot compile the addon. test/install has the builds that succeed.
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { test } from '../support/scratch';

const COMPILE = join(ROOT, 'scripts', 'compile.js');

test.for([
  [{ CXX: 'no-such-compiler' }, 'a C++17 compiler'],
  [{ MAKE: '/bin/false' }, 'make'],
  [{ PATH: '/nowhere' }, 'a C++17 compiler and make and Python'],
])('with %j it names what is missing, and runs no make', async ([env, missing], { dir }) => {
  const withoutNpm = { npm_lifecycle_event: '', ...env };
  expect(await dir.run(process.execPath, [COMPILE], { env: withoutNpm })).toMatchObject({
    status: 1,
    stderr: `fastfill's C++ addon was not compiled, because this machine lacks ${missing}.\n`,
  });
});

test('on macOS, npm test says why it stops', async ({ dir }) => {
  const asMacOs = dir.write(
    'mac.js',
    "Object.defineProperty(process, 'platform', { value: 'darwin' })",
  );
  const env = { npm_lifecycle_event: 'build:native' };
  expect(await dir.run(process.execPath, ['-r', asMacOs, COMPILE], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/only for Linux and Windows\.\nThe tests .* need the addon/),
  });
});
