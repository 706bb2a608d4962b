// The library inside other projects: their test runners and bundlers.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { KNOWN } from '../support/known-hashes';
import { ROOT } from '../support/product';
import { test } from '../support/scratch';
import { asUser, install } from './package';

const { tarball, hashes, version } = inject('package');

// Its source becomes a test file, with `runner` as jest or vi.
function usersTests({ test, expect, runner, fastfill, fs }) {
  const { check, createFillStream, fill, fillBuffer, fillTemp, info } = fastfill;
  test('the addon loads', () => expect(info().engine).toBe('native'));
  for (const engine of ['native', 'node']) {
    for (const timers of ['useRealTimers', 'useFakeTimers']) {
      test(`${engine}, ${timers}`, async () => {
        runner[timers]();
        const { signal } = new AbortController();
        const job = { engine, size: '3MB', records: true, seed: 7, signal };
        const file = await fillTemp('file', { ...job, rate: '20MB/s', onProgress() {} });
        const url = new URL(`file://${file.path}`);
        expect(await check(url, job)).toEqual({ ok: true });
        expect(Buffer.compare(await fillBuffer(job), fs.readFileSync(file.path))).toBe(0);
        const bytes = await fillBuffer(job);
        expect(await check(new File([bytes], 'file'), job)).toEqual({ ok: true });
        bytes[2_500_000] ^= 1;
        expect(await check(new Blob([bytes]), job)).toEqual({ ok: false, offset: 2_500_000 });
        let length = 0;
        for await (const chunk of createFillStream(job)) length += chunk.length;
        expect(length).toBe(3e6);
        await fill(url, { engine, size: 3, bytes: Uint8Array.of(97), force: true });
        expect(fs.readFileSync(file.path, 'utf8')).toBe('aaa');
        const controller = new AbortController();
        const slow = { ...job, rate: 1000, force: true, signal: controller.signal };
        const onProgress = ({ bytes }) => bytes > 0 && controller.abort();
        await expect(fill(url, { ...slow, onProgress })).rejects.toThrow('cancelled');
        await file.remove();
      });
    }
  }
}

test('Jest and Vitest run it, with fake timers and in DOM environments', async ({ dir }) => {
  const tools = ['jest@30', 'jest-environment-jsdom@30', 'vitest@4', 'jsdom@26', 'happy-dom@20'];
  await install(dir, [tarball.path, ...tools]);
  const run = (tool, args) =>
    dir.run(dir.path(`node_modules/.bin/${tool}`), args, { env: { ...asUser, NO_COLOR: '1' } });
  dir.write(
    'jest.test.js',
    `(${usersTests})({ test, expect, runner: jest, fastfill: require('fastfill'), fs: require('fs') })`,
  );
  for (const environment of ['node', 'jsdom']) {
    const { status, stderr } = await run('jest', [
      'jest.test.js',
      `--env=${environment}`,
      '--detectOpenHandles',
    ]);
    expect([status, stderr]).toEqual([0, expect.stringContaining('5 passed')]);
    expect(stderr).not.toMatch(/open handle|did not exit/);
  }
  dir.write(
    'vi.test.mjs',
    `import fs from 'node:fs'; import * as fastfill from 'fastfill'; import { test, expect, vi } from 'vitest';
    (${usersTests})({ test, expect, runner: vi, fastfill, fs })`,
  );
  for (const environment of ['node', 'jsdom', 'happy-dom']) {
    const { status, stdout, stderr } = await run('vitest', [
      'run',
      'vi.test',
      `--environment=${environment}`,
    ]);
    expect([status, stdout, stderr]).toEqual([0, expect.stringContaining('5 passed'), '']);
  }
});

test.for(['esm', 'cjs'])(
  'an esbuild %s bundle runs, and info() is true',
  async (format, { dir }) => {
    await install(dir, [tarball.path]);
    dir.write('line', Buffer.of(0x80));
    dir.write(
      'app.js',
      `import { fill, info } from 'fastfill';
    fill('file', { size: 4, lineFile: 'line', encoding: 'windows-1252', force: true })
      .then(() => fill('large', { size: '70MB', random: true, force: true }))
      .then(({ engine }) => console.log(JSON.stringify({ ...info(), used: engine })));`,
    );
    const bundled = async (...flags) => {
      const out = `out/app.${format === 'esm' ? 'mjs' : 'cjs'}`;
      const args = [
        'app.js',
        '--bundle',
        '--platform=node',
        `--format=${format}`,
        `--outfile=${out}`,
        '--log-level=warning',
      ];
      const built = await dir.run(join(ROOT, 'node_modules/.bin/esbuild'), [...args, ...flags]);
      expect(built).toMatchObject({ status: 0, stderr: '' });
      if (flags.length === 0) rmSync(dir.path('node_modules'), { recursive: true });
      const { stdout, stderr } = await dir.run(process.execPath, [out]);
      expect([stderr, `${dir.read('file')}`]).toEqual(['', '€\n']);
      return JSON.parse(stdout);
    };
    expect(await bundled('--external:fastfill')).toMatchObject({
      version,
      engine: 'native',
      used: 'native',
    });
    expect(await bundled()).toEqual({
      version,
      engine: 'node',
      used: 'node',
      reason: expect.stringContaining('bundle'),
      remedy: expect.stringContaining('--external:fastfill'),
    });
  },
);

test('Rollup, webpack and esbuild change no byte', async ({ dir }) => {
  const rollup = ['rollup@4', '@rollup/plugin-commonjs@29', '@rollup/plugin-node-resolve@16'];
  await install(dir, [tarball.path, ...rollup, 'webpack@5', 'webpack-cli@6']);
  cpSync(hashes, dir.path('app.mjs'));
  const esbuild = join(ROOT, 'node_modules/.bin/esbuild');
  const commands = [
    'npx rollup app.mjs -p node-resolve -p commonjs -f es -o out/rollup.mjs',
    'npx rollup app.mjs -p node-resolve -p commonjs -f cjs -o out/rollup.cjs',
    'npx webpack ./app.mjs --target node --mode production -o out --output-filename webpack.cjs',
    'npx webpack ./app.mjs --target node --mode development -o out --output-filename dev.cjs',
    `${esbuild} app.mjs --bundle --platform=node --minify --outfile=out/esbuild.cjs`,
  ];
  for (const command of commands)
    expect(await dir.shell(command, { env: asUser })).toMatchObject({ status: 0 });
  rmSync(dir.path('node_modules'), { recursive: true });
  for (const bundle of ['rollup.mjs', 'rollup.cjs', 'webpack.cjs', 'dev.cjs', 'esbuild.cjs']) {
    const { stdout, stderr } = await dir.run(process.execPath, [`out/${bundle}`]);
    expect([bundle, stdout, stderr]).toEqual([bundle, `${KNOWN.length} hashes, node\n`, '']);
  }
});

test('an editor shows a comment for every option', async ({ dir }) => {
  await install(dir, [tarball.path, 'typescript@5', '@types/node@20']);
  dir.write(
    'use.ts',
    "import type { CheckOptions, FillStreamOptions } from 'fastfill'; type A = CheckOptions; type B = FillStreamOptions;",
  );
  const listUncommented = () => {
    const ts = require('typescript');
    const program = ts.createProgram(['use.ts'], { module: ts.ModuleKind.Node16, strict: true });
    const checker = program.getTypeChecker();
    const comments = {};
    for (const alias of program.getSourceFile('use.ts').statements.slice(1)) {
      for (const member of checker.getTypeAtLocation(alias).types) {
        for (const option of member.getProperties())
          comments[option.name] ||= option.getDocumentationComment(checker).length > 0;
      }
    }
    const names = Object.keys(comments);
    console.log(
      names.length > 40,
      names.filter((name) => !comments[name]),
    );
  };
  const { stdout, stderr } = await dir.run(process.execPath, ['-e', `(${listUncommented})()`]);
  expect([stdout, stderr]).toEqual(['true []\n', '']);
});

test('Deno with only the right to read and write uses the Node engine', async ({ dir }) => {
  await install(dir, [tarball.path, 'deno@2']);
  dir.write(
    'app.mjs',
    `import { check, fill } from 'fastfill';
    const job = { size: '80MB', random: true, seed: 7, force: true };
    await fill('file', job);
    console.log((await fill('file', job)).engine, (await check('file', job)).ok);`,
  );
  const env = { DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1', DENO_DIR: dir.path('cache') };
  const { stdout, stderr } = await dir.run('npx', ['deno', 'run', '-RW', 'app.mjs'], { env });
  expect([stdout, stderr]).toEqual(['node true\n', '']);
});
