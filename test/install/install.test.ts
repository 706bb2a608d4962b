// Installs the package outside the checkout in every way that users do, and runs the main job.
import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, inject } from 'vitest';
import { must, ROOT } from '../support/product';
import { recipeIn } from '../support/recipes';
import { test } from '../support/scratch';
import { asUser, install } from './package';

const { source, tarball, managers } = inject('package');

const LINE = join(ROOT, 'bench', 'line.txt');
const SIZE = 20_000_001;
const tool = (name) => join(ROOT, 'node_modules', '.bin', name);

async function expectMainJob(dir, engine, command = dir.path('node_modules/.bin/fastfill')) {
  const { stdout } = await dir.run(command, ['big', `${SIZE}`, '--line-file', LINE, '--json']);
  expect(JSON.parse(stdout).engine).toBe(engine);
  const expected = await dir.shell(`yes "$(cat "$LINE")" | head -c ${SIZE}`, { env: { LINE } });
  expect(dir.read('big')).toBeBytes(expected.data);
  rmSync(dir.path('big'));
  const legacy = ['-', '3', '--line-file', '-', '--encoding', 'windows-1252'];
  expect((await dir.run(command, legacy, { input: Buffer.of(0x80) })).stdout).toBe('€');
  return JSON.parse((await dir.run(command, ['--info', '--json'])).stdout);
}

async function expectLibrary(dir, engine) {
  const use = `fill('file', { size: 5, line: 'ab', force: true }).then((r) => console.log(r.engine));`;
  dir.write('imports.mjs', `import { fill } from 'fastfill'; ${use}`);
  dir.write('requires.cjs', `const { fill } = require('fastfill'); ${use}`);
  for (const program of ['imports.mjs', 'requires.cjs']) {
    expect((await dir.run(process.execPath, [program])).stdout).toBe(`${engine}\n`);
    expect(dir.read('file')).toBeBytes('ab\nab');
  }
  const consumers = ['consumer.mts', 'consumer.cts'];
  for (const name of consumers) cpSync(join(import.meta.dirname, 'consumer.ts'), dir.path(name));
  const types = [
    '--lib',
    'esnext,dom',
    '--types',
    'node',
    '--typeRoots',
    join(ROOT, 'node_modules', '@types'),
  ];
  const strict = ['--strict', '--module', 'node16', '--noEmit', ...types];
  expect(await dir.run(tool('tsc'), [...strict, ...consumers])).toMatchObject({
    status: 0,
    stdout: '',
  });
}

describe('the tarball', () => {
  test('it holds only what users need, and passes publint', async () => {
    const needed =
      /^(README\.md|(package|job-file\.schema)\.json|(bin|dist|scripts)\/[\w-]+\.(js|psm1)|dist\/(.*\.d\.ts|.*LICENSE|fastfill\.1|addon\.gyp|node-addon-api\/.*)|docs\/.*\.(md|svg|png)|native\/.*\.(cc|h|json))$/;
    expect(tarball.files.filter((name) => !needed.test(name)).sort()).toEqual(
      ['linux', 'linuxmusl', 'win32'].flatMap((system) =>
        ['arm64', 'x64'].map((arch) => `prebuilds/${system}-${arch}/fastfill.node`),
      ),
    );
    expect(await must(tool('publint'), ['run', '--strict', tarball.path])).toContain('All good');
  });

  test('it runs on a server with no npm and no compiler', async ({ dir }) => {
    mkdirSync(dir.path('tools'));
    symlinkSync(process.execPath, dir.path('tools/node'));
    for (const name of ['mkdir', 'tar', 'gzip']) {
      symlinkSync(`/bin/${name}`, dir.path(`tools/${name}`));
    }
    cpSync(tarball.path, dir.path(basename(tarball.path)));
    const recipe = recipeIn('install.md', 'A server with no network and no compiler');
    const env = { PATH: dir.path('tools'), HOME: dir.folder };
    expect(await dir.run('/bin/bash', ['-ec', recipe], { env })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('engine:   native'),
    });
    expect(dir.length('test.txt')).toBe(10_000_000);
  });

  test.for([[[]], [['--ignore-scripts']]])('it is native with %j', async ([flags], { dir }) => {
    await install(dir, [tarball.path, ...flags]);
    expect((await expectMainJob(dir, 'native')).addon).toContain('/prebuilds/');
    await expectLibrary(dir, 'native');
  });

  test.for([
    ['npm', ['install'], ['exec', '--']],
    ['pnpm', ['add'], ['exec']],
    ['yarn1', ['add', '--cache-folder', 'cache'], ['-s']],
    ['yarn4', ['add'], []],
    ['bun', ['add'], ['--bun', 'run']],
  ])(
    '%s installs it without a warning, and runs it natively',
    async ([name, add, exec], { dir }) => {
      const env = {
        ...asUser,
        YARN_ENABLE_TELEMETRY: '0',
        YARN_ENABLE_GLOBAL_CACHE: 'false',
        NO_UPDATE_NOTIFIER: '1',
      };
      const run = (args) => dir.run(managers[name] ?? name, args, { env });
      dir.write('package.json', '{ "name": "host", "private": true }');
      const { status, stdout, stderr } = await run([...add, tarball.path]);
      expect([status, stdout + stderr]).toEqual([
        0,
        expect.not.stringMatching(/warn|ignored|blocked|YN000[1-9]/i),
      ]);
      const job = await run([...exec, 'fastfill', 'file', '3MB', '--line', 'ab', '--json']);
      expect([job.status, job.stdout]).toEqual([0, expect.stringContaining('"engine":"native"')]);
      expect(dir.read('file')).toBeBytes('ab\n'.repeat(1e6));
    },
  );

  test('a corrupt addon falls back and says so, and --build-addon mends a global install', async ({
    dir,
  }) => {
    await install(dir, ['-g', '--prefix', dir.path('a global'), tarball.path]);
    const command = dir.path('a global/bin/fastfill');
    dir.write(
      `a global/lib/node_modules/fastfill/prebuilds/linux-${process.arch}/fastfill.node`,
      'corrupt',
    );
    expect((await expectMainJob(dir, 'node', command)).reason).toContain('did not load');
    const large = await dir.run(command, ['/dev/null', '1GB']);
    expect(large.stderr).toMatch(/^fastfill: note: .*--build-addon\n[^\n]*\n$/);
    expect(await dir.run(command, ['--build-addon'], { env: asUser })).toMatchObject({ status: 0 });
    expect((await expectMainJob(dir, 'native', command)).addon).toContain('/build/Release/');
  });
});

describe('a clone', () => {
  const cloneInto = (dir) => must('git', ['clone', '--quiet', source, dir.path('clone')]);

  test('npm ci is quiet, and npm pack edits nothing and gives a native package', async ({
    dir,
  }) => {
    await cloneInto(dir);
    const inClone = (program, args) =>
      dir.run(program, args, { cwd: dir.path('clone'), env: asUser });
    const { status, stdout, stderr } = await inClone('npm', ['ci', '--loglevel=error']);
    expect([status, stdout + stderr]).toEqual([0, expect.not.stringMatching(/CXX|make:|gyp/)]);
    expect(stdout + stderr).toContain('Compiling');
    expect((await inClone('npm', ['pack', '--pack-destination', 'missing'])).status).not.toBe(0);
    const name = (await inClone('npm', ['pack', '--silent'])).stdout.trim();
    expect((await inClone('git', ['status', '--porcelain'])).stdout).toBe('');
    await install(dir, [dir.path(`clone/${name}`)]);
    await expectMainJob(dir, 'native');

    // The README's ways to the command and to the library.
    const global = await inClone('npm', [
      'install',
      '--global',
      '--prefix',
      dir.path('local'),
      '.',
    ]);
    expect(global.status, global.stderr).toBe(0);
    const { stdout: found } = await dir.run(dir.path('local/bin/fastfill'), ['--info']);
    expect(found).toContain('engine:   native');
    await install(dir, [dir.path('clone')]);
    await expectLibrary(dir, 'native');
  });
});

describe('a git URL', () => {
  test('into a project compiles the addon', async ({ dir }) => {
    await install(dir, [`git+file://${source}`]);
    await expectMainJob(dir, 'native');
    await expectLibrary(dir, 'native');
  });

  test('with -g compiles the addon', async ({ dir }) => {
    await install(dir, ['-g', '--prefix', dir.path('global'), `git+file://${source}`]);
    await expectMainJob(dir, 'native', dir.path('global/bin/fastfill'));
  });

  test('with Bun compiles the addon', async ({ dir }) => {
    dir.write('package.json', '{}');
    await must(managers.bun, ['add', '--trust', `git+file://${source}`], {
      cwd: dir.folder,
      env: asUser,
    });
    await expectMainJob(dir, 'native');
    await expectLibrary(dir, 'native');
  });

  test('with no compiler gives the Node engine, and says why', async ({ dir }) => {
    mkdirSync(dir.path('tools'));
    const names = ['node', 'npm', 'git', 'sh', 'sed', 'basename', 'uname'];
    const tools = await must('which', names, { env: asUser });
    for (const path of tools.trim().split('\n')) {
      symlinkSync(path, dir.path(`tools/${basename(path)}`));
    }
    await install(dir, [`git+file://${source}`], { PATH: dir.path('tools') });
    expect((await expectMainJob(dir, 'node')).reason).toContain('none was compiled');
    await expectLibrary(dir, 'node');
  });
});
