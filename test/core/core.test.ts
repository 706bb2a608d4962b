// Builds the C++ tests of this folder in several ways, and runs them. `npm run test:core` turns
// address randomisation off, since the sanitizers cannot start under that of some kernels.
import { cpSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { BEYOND_REFERENCE, expectedBytes } from '../support/expected';
import { load, MiB, must, ROOT } from '../support/product';
import { CONTENTS, flagsOf } from '../support/reference';
import { test } from '../support/scratch';

const { WARNINGS } = load('../../scripts/toolchains.js');
const { withWine } = load('../../scripts/with-wine.js');

const PASSED = /assertions: +[1-9]\d* .* 0 failed/;
const STRICT = [...WARNINGS, '-Werror', '-O1'].join(' ');
const env = { CMAKE_BUILD_PARALLEL_LEVEL: availableParallelism() };

async function build(name, flags, ...settings) {
  const folder = join(ROOT, 'build-cmake', name);
  await must('cmake', ['-B', folder, ROOT, `-DCMAKE_CXX_FLAGS=${STRICT} ${flags}`, ...settings]);
  await must('cmake', ['--build', folder], { env });
  return join(folder, 'test', 'core', 'core_tests');
}

// GCC, for a second opinion: the addons that are shipped come from clang.
const COMPILERS = {
  'linux-arm64': 'aarch64-linux-gnu-g++',
  'win32-x64': 'x86_64-w64-mingw32-g++-posix',
};
const compilerFor = (system) => `-DCMAKE_CXX_COMPILER=${COMPILERS[system]}`;

test('the core and the addon, built by cmake-js, are clean under ASan and UBSan', async ({
  dir,
}) => {
  const out = join(ROOT, 'build-cmake', 'address');
  const flags = `${STRICT} -fsanitize=address,undefined -fno-sanitize-recover=all`;
  const cmakeJs = ['compile', '--debug', '--out', out, `--CDCMAKE_CXX_FLAGS=${flags}`];
  await must('npx', ['cmake-js', ...cmakeJs], { cwd: ROOT, env });
  expect(await must(join(out, 'test', 'core', 'core_tests'), [])).toMatch(PASSED);

  for (const name of ['package.json', 'bin', 'dist']) {
    cpSync(join(ROOT, name), dir.path(name), { recursive: true });
  }
  cpSync(join(out, 'Debug', 'fastfill.node'), dir.path('build/Release/fastfill.node'));
  const libraries = ['libasan.so', 'libstdc++.so'].map((name) =>
    must('g++', [`-print-file-name=${name}`]),
  );
  const sanitized = {
    FASTFILL_ENGINE: 'native',
    LD_PRELOAD: (await Promise.all(libraries)).map((path) => path.trim()).join(':'),
    ASAN_OPTIONS: 'detect_leaks=0', // Node frees little at exit
  };
  for (const content of [
    ...CONTENTS.map(([, options]) => options),
    { random: true, seed: '7', compressible: 30, dedupe: 30 },
    { records: true, seed: '7', distinct: 99, maxNumber: 2 ** 53 - 1, eol: 'crlf' },
    { randomText: true, seed: '7', alphabet: 'aé€😀', width: 5 },
    { sequence: true, alphabet: 'aé€', width: 9 },
    ...BEYOND_REFERENCE,
  ]) {
    const command = ['bin/fastfill.js', 'file', `${MiB + 7}`, ...flagsOf(content), '-q'];
    for (const rest of [['--force', '--buffer-size', '12K', '--io', 'direct'], ['--check']]) {
      const run = await dir.run(process.execPath, [...command, ...rest], { env: sanitized });
      expect([run.status, run.stderr]).toEqual([0, '']);
    }
    expect(dir.read('file')).toBeBytes(await expectedBytes({ ...content, size: MiB + 7 }));
  }
});

test('the core is clean under ThreadSanitizer', async () => {
  const program = await build('thread', '-fsanitize=thread');
  const output = await must(program, []);
  expect(output).toMatch(PASSED);
  expect(output).toContain('records by a kernel');
});

test('the core passes on emulated arm64, with the ARMv8 kernels', async () => {
  const program = await build('arm64', '', compilerFor('linux-arm64'));
  const output = await must('qemu-aarch64', ['-L', '/usr/aarch64-linux-gnu', program]);
  expect(output).toMatch(PASSED);
  expect(output).toContain('kernel armv8');
  expect(output).toContain('text by neon');
  expect(output).toContain('CRC by armv8');
});

test('the Windows layer passes on a strict fake of Win32', async () => {
  const program = await build('win32', '', compilerFor('win32-x64'), '-DCMAKE_SYSTEM_NAME=Windows');
  const { output } = await withWine((wine) => wine([`${program}.exe`]));
  expect(output).toMatch(PASSED);
  expect(output).toContain('SUCCESS');
});
