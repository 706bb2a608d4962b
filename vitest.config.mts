import { defineConfig } from 'vitest/config';

const system = process.platform === 'win32' ? 'windows' : 'linux';

const project = (name: string, folders: string[], minutes: number) => ({
  test: {
    name,
    // Most tests wait for another process, so a worker for each core keeps the cores busy.
    maxWorkers: '100%',
    include: folders.map((folder) => `test/${folder}/*.test.ts`),
    globalSetup: name === 'install' ? ['test/install/package.ts'] : [],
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
      project('core', ['core'], 15),
      project('system', ['system'], 5),
      project('readers', ['readers'], 10),
      project('install', ['install'], 15),
    ],
  },
});
