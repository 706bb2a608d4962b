import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The tests of src/job-file are in test/job-file, and so on. A word before `.test.ts` says what a
// file needs: `.linux` or `.windows`, `.root` for mounts, `.readers` for other programs, and `.sweep`
// for much time.
const EVERY_MODULE = 'test/**/*.test.ts';
const withWord = (word: string) => `test/**/*.${word}.*`;
const OTHER_SYSTEM = withWord(process.platform === 'win32' ? 'linux' : 'windows');
/** These folders test the whole product, each in a setting of its own. */
const SETTINGS = 'test/{core,promises,guest,install}/**';
const NEEDS_SET_UP = [SETTINGS, withWord('{root,readers}')];
/** On a second system, the known hashes show that these computations give the same results. */
const COMPUTATIONS =
  'test/**/{bad-input,damage,generated,own-files,planning,qualities,row*,valid-files}.*';

const project = (name: string, include: string, minutes: number, exclude: string[] = []) => ({
  // For the few tests that import the source.
  define: { PACKAGE_VERSION: '"test"' },
  test: {
    name,
    // Many tests wait for another process, so one more worker keeps the cores busy. The other
    // projects mount volumes or compile, and need the room.
    maxWorkers: availableParallelism() + (include === EVERY_MODULE ? 1 : 0),
    isolate: include !== EVERY_MODULE,
    include: [include],
    exclude: [OTHER_SYSTEM, ...exclude],
    globalSetup: name === 'install' ? ['test/install/package.ts'] : [],
    // Where it is set, reading the certificates can take Node longer than the rest of its start.
    env: name === 'install' ? {} : { NODE_EXTRA_CA_CERTS: '' },
    provide: { shareOfCases: name === 'behaviour' ? 0.1 : 1 },
    setupFiles: ['test/support/matchers.ts'],
    testTimeout: minutes * 60_000,
    hookTimeout: minutes * 60_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 10 } },
  },
});

export default defineConfig({
  test: {
    projects: [
      project('behaviour', EVERY_MODULE, 3, [...NEEDS_SET_UP, withWord('sweep')]),
      project('sweeps', EVERY_MODULE, 3, NEEDS_SET_UP),
      // For a second system or version of Node.
      project('elsewhere', EVERY_MODULE, 3, [...NEEDS_SET_UP, COMPUTATIONS]),
      project('core', 'test/core/*.test.ts', 15),
      project('system', withWord('root'), 5),
      // Its one test ends by itself, after its seeds or its minutes.
      project('promises', 'test/promises/*.test.ts', 0),
      project('guest', 'test/guest/*.test.ts', 5),
      project('readers', withWord('readers'), 10),
      project('install', 'test/install/*.test.ts', 15),
    ],
  },
});
