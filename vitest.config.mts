import { defineConfig } from 'vitest/config';

const system = process.platform === 'win32' ? 'windows' : 'linux';

// Long sweeps of pure computation. Elsewhere the known hashes show that its results are the same.
const SWEEPS = [
  'bad-input',
  'damage',
  'generated',
  'own-files',
  'planning',
  'qualities',
  'row*',
  'valid-files',
];

const project = (name: string, folders: string[], minutes: number, without: string[] = []) => ({
  // For the few tests that import the source.
  define: { PACKAGE_VERSION: '"test"' },
  test: {
    name,
    // Many tests wait for another process, so it takes more workers than cores to keep those busy.
    maxWorkers: '150%',
    include: folders.map((folder) => `test/${folder}/*.test.ts`),
    exclude: without.map((file) => `test/portable/${file}.test.ts`),
    globalSetup: name === 'install' ? ['test/install/package.ts'] : [],
    // Where it is set, reading the certificates can take Node longer than the rest of its start.
    env: name === 'install' ? {} : { NODE_EXTRA_CA_CERTS: '' },
    setupFiles: ['test/support/matchers.ts'],
    testTimeout: minutes * 60_000,
    hookTimeout: minutes * 60_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 10 } },
  },
});

export default defineConfig({
  test: {
    projects: [
      project('behaviour', ['portable', system], 3),
      // For a second system or version of Node.
      project('elsewhere', ['portable', system], 3, SWEEPS),
      project('core', ['core'], 15),
      project('system', ['system'], 5),
      // Its one test ends by itself, after its seeds or its minutes.
      project('promises', ['promises'], 0),
      project('guest', ['guest'], 5),
      project('readers', ['readers'], 10),
      project('install', ['install'], 15),
    ],
  },
});
