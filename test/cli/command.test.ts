import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { info, load, ROOT } from '../support/product';
import { onBothEngines, test } from '../support/scratch';

onBothEngines((test, engine) => {
  test('a run prints one summary line, on standard error', async ({ dir }) => {
    expect(await dir.cli('file 1MB --random --sync')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringMatching(
        /^file: 1,000,000 bytes written in [\d.]+ m?s \([\d.]+ [kMG]?B\/s\), synced, seed [\da-f]{16}\n$/,
      ),
    });
  });

  test('--json prints the result, and --quiet nothing else', async ({ dir }) => {
    const { stdout, stderr } = await dir.cli('file 1KB --binary --random --seed 7 --json -q');
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({
      path: 'file',
      bytes: 1024,
      seconds: expect.any(Number),
      engine,
      io: 'buffered',
      allocation: 'written',
      synced: false,
      seed: '7',
    });
  });

  test('a failure exits with 1, and is JSON on request', async ({ dir }) => {
    dir.write('file', 'old');
    const message = "Cannot write 'file': it already exists (EEXIST).\nPass --force to replace it.";
    const { status, stdout, stderr } = await dir.cli('file 1 --json');
    expect([status, stderr]).toEqual([1, `fastfill: ${message}\n`]);
    expect(JSON.parse(stdout).error).toEqual({
      code: 'EEXIST',
      message,
      syscall: 'open',
      path: 'file',
    });
  });

  test('a split character is a warning', async ({ dir }) => {
    const { status, stderr } = await dir.cli('file 4 --text €');
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^fastfill: warning: .*--tail pad/),
    ]);
  });

  test('--info names the engine', async ({ dir }) => {
    expect((await dir.cli('--info')).stdout).toMatch(new RegExp(`^engine: +${engine}$`, 'm'));
  });

  test('the library prints nothing and leaves no handler', async ({ dir }) => {
    const program = async ({ fill }) => {
      const events = () => process.eventNames().map(String);
      const before = events();
      const signals = [];
      const onProgress = () => signals.push(...events().filter((name) => /^SIG/.test(name)));
      await fill('file', { size: 4, text: '€', onProgress });
      console.log(signals.length, events().length - before.length);
    };
    expect(await dir.script(program)).toMatchObject({ status: 0, stdout: '0 0\n', stderr: '' });
  });
});

test('--help starts with examples, and docs/cli.md has each of its options', async ({ dir }) => {
  const { status, stdout } = await dir.cli('--help');
  expect(status).toBe(0);
  const firstScreen = stdout.split('\n').slice(0, 36).join('\n');
  expect(firstScreen).toMatch(/Examples:.*--line-file.*--force.*--quiet.*--random/s);
  const manual = readFileSync(join(ROOT, 'docs', 'cli.md'), 'utf8');
  expect(stdout.match(/--[a-z-]+/g).filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});

test('a damaged code cache is passed over and made anew', async ({ dir }) => {
  for (const name of ['bin', 'dist', 'package.json']) {
    cpSync(join(ROOT, name), dir.path(name), {
      recursive: true,
      filter: (path) => !path.endsWith('.cache'),
    });
  }
  const run = () =>
    dir.run(process.execPath, ['bin/fastfill.js', 'file', '5', '-fq', '--in-place']);
  await run();
  const cache = `dist/${dir.list('dist').find((name) => name.endsWith('.cache'))}`;
  for (const share of [0.1, 0.5, 0.6, 0.9]) {
    const saved = dir.read(cache);
    const at = Math.floor(saved.length * share);
    dir.write(cache, saved.fill(0xcc, at, at + 4096));
    expect(await run()).toMatchObject({ status: 0, stderr: '' });
    expect(dir.read(cache).equals(saved)).toBe(false);
  }
  // An edit of the same length would pass V8's own check.
  dir.write(
    'dist/cli.js',
    `${dir.read('dist/cli.js')}`.replace('"written",reserved', '"WRITTEN",reserved'),
  );
  const { stderr } = await dir.run(process.execPath, ['bin/fastfill.js', 'other', '5', '--zeros']);
  expect(stderr).toContain('5 bytes WRITTEN');
});

test('a tilde in quotes is explained', async ({ dir }) => {
  for (const args of ['~/x 4', '~/x 4 -p', '~user/x 4', 'x 4 --line-file ~/x', '~/x 4 --check']) {
    expect([(await dir.cli(args)).stderr, dir.list()]).toEqual([
      expect.stringMatching(/expands ~ only outside quotes|Nothing has expanded the ~/),
      [],
    ]);
  }
});

test('--version is the package version', async ({ dir }) => {
  expect((await dir.cli('--version')).stdout).toBe(`${load('../../package.json').version}\n`);
});

test('a usage error is JSON on request, beside no data', async ({ dir }) => {
  expect(JSON.parse((await dir.cli('file 5xyz --json')).stdout).error.code).toBe(
    'ERR_INVALID_SIZE',
  );
  const { stdout, stderr } = await dir.cli('- 1 --nonsense --json');
  expect([stdout, JSON.parse(stderr).error.code]).toEqual(['', 'ERR_INVALID_OPTION']);
});

test('text that could command a terminal is escaped', async ({ dir }) => {
  const text = '\x1b[2J\x9b\u202e';
  for (const args of [
    ['file', text],
    ['file', '1', `--${text}`],
    ['file', '1', '--line-file', text],
  ]) {
    const { stdout, stderr } = await dir.cli([...args, '--json']);
    expect(stderr).toContain('\\u001b[2J\\u009b\\u202e');
    expect(stdout + stderr).toMatch(/^[ -~\n]+$/);
  }
});

test.for([
  ['missing', undefined, /no addon is prebuilt/],
  ['corrupt', () => 'not a library', /did not load/],
  ['cut short', (addon) => addon.subarray(0, addon.length / 2), /did not load/],
])('with the addon %s, the Node engine takes over', async ([, damage, reason], { dir }) => {
  for (const name of ['bin', 'dist', 'package.json']) {
    cpSync(join(ROOT, name), dir.path(name), { recursive: true });
  }
  mkdirSync(dir.path('build/Release'), { recursive: true });
  if (damage) dir.write('build/Release/fastfill.node', damage(readFileSync(info().addon)));
  const copy = (args) => dir.run(process.execPath, ['bin/fastfill.js', ...args.split(' ')]);

  expect(JSON.parse((await copy('file 5 --line ab --json')).stdout).engine).toBe('node');
  expect(dir.read('file')).toBeBytes('ab\nab');
  expect((await copy('--info')).stdout).toMatch(new RegExp(`${reason.source}.*\nremedy:.*rebuild`));
  const refused = await copy('other 5 --engine native --json');
  expect([refused.status, JSON.parse(refused.stdout).error.code]).toEqual([
    1,
    'ERR_NATIVE_UNAVAILABLE',
  ]);
});

test.for([
  ['a.txt 9', /^a\.txt: 9 bytes \w+ in \d.*, all zeros \(for text, add --type txt\)\n$/],
  ['a.txt 9 --zeros', /, all zeros\n$/],
  ['a.bin 9', /, all zeros\n$/],
  ['f{n} 9 --count 2 --sparse', /, all zeros\n$/],
  ['a.txt 0', /^(?!.*zeros)/],
  ['a.txt 9 --line a', /^(?!.*zeros)/],
])('the summary of %s says whether the bytes are zeros', async ([args, summary], { dir }) => {
  expect(await dir.cli(args)).toMatchObject({ status: 0, stderr: expect.stringMatching(summary) });
});
