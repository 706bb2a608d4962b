// Job files among links and devices, and the recipes of docs/job-files.md.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { fill, loadJobs, ROOT, rejection } from '../support/product';
import { recipeIn } from '../support/recipes';
import { onBothEngines, test } from '../support/scratch';

const recipe = (heading) => `set -e\n${recipeIn('job-files.md', heading)}`;

async function prepare(dir, setUp, job) {
  await dir.shell(`mkdir root outside; printf mine > outside/f2; cd root; ${setUp}`);
  const jobs = [
    { path: 'first', size: 1 },
    { size: 9, ...job },
  ];
  return dir.write('root/j.json', JSON.stringify({ fastfill: 1, jobs }));
}

onBothEngines((test) => {
  test.for([
    ['ln -s ../outside d', { path: 'd/new' }, /'root\/d' is a link/],
    ['ln -s ../outside d', { path: './d//deep/{dir}/f{n}', count: 9, fanout: 3 }, /is a link/],
    ['ln -s ../outside/f2 f', { path: 'f' }, /is a link/],
    ['ln -s ../outside/new f', { path: 'f' }, /is a link/],
    ['ln -s ../outside/new f077', { path: 'f{n}', count: 100 }, /'root\/f077' is a link/],
    ['ln -s ../outside 2', { path: '{n}/f{n}', count: 3 }, /'root\/2' is a link/],
    [
      'mkdir t; ln -s ../../outside t/3',
      { path: 't/{dir}/f{n}', count: 9, fanout: 3 },
      /is a link/,
    ],
    ['ln -s /dev/null f', { path: 'f' }, /is a link/],
    ['mkfifo f', { path: 'f' }, /not a regular file/],
    ['ln ../outside/f2 f', { path: 'f' }, /other hard links/],
    ['echo a > in', { path: 'in', lineFile: 'in' }, /one of its inputs/],
    ['mkfifo in', { path: 'f', lineFile: 'in' }, /not a regular file/],
  ])('after "%s", the job %j writes nothing', async ([setUp, job, message], { dir }) => {
    await prepare(dir, setUp, job);
    for (const more of ['', ' --resume', ' --repair']) {
      const { status, stderr } = await dir.command(`--load root/j.json --force --in-place${more}`);
      expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    }
    expect([dir.list('outside'), `${dir.read('outside/f2')}`]).toEqual([['f2'], 'mine']);
    expect(dir.list('root')).not.toContain('first');
  });

  test('fixtures are made once, and again where one is missing', async ({ dir }) => {
    const script = recipe('Fixtures for a team');
    expect(await dir.shell(script)).toMatchObject({ status: 0 });
    const { stderr } = await dir.shell(
      `rm fixtures/users.csv; ${script.trim().split('\n').at(-1)}`,
    );
    expect(stderr).toMatch(/3 jobs, 1 file, .* made .*, 101 files kept/);
    expect(dir.length('fixtures/uploads/over-limit.png')).toBe(5_000_001);
  });

  test('related tables join, and do not share their draws', async ({ dir }) => {
    expect(await dir.shell(recipe('Several related tables'))).toMatchObject({ status: 0 });
    const [users, orders] = ['users.csv', 'orders.csv'].map((name) =>
      `${dir.read(name)}`
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',')),
    );
    const [ids, keys] = [0, 1].map((column) => new Set(users.map((row) => row[column])));
    expect([users.length, orders.length]).toEqual([1000, 5000]);
    expect(orders.filter(([, key, user]) => keys.has(key) || !ids.has(user))).toEqual([]);
  });
});

test('the library keeps a loaded job inside the root too', async ({ dir }) => {
  const [, { path, options }] = await loadJobs(
    await prepare(dir, 'ln -s ../outside d', { path: 'd/new' }),
  );
  expect((await rejection(fill(path, { ...options, force: true }))).code).toBe(
    'ERR_INVALID_JOB_FILE',
  );
  expect(dir.list('outside')).toEqual(['f2']);
});

test('saving keeps the mode of a job file, and takes over a lock that was left', async ({
  dir,
}) => {
  const { stdout } = await dir.shell(`fastfill a 1 --save j.json; chmod 600 j.json
    touch fastfill-saving.partial; fastfill b 1 --save j.json; stat -c %a j.json; ls`);
  expect(stdout).toBe('600\na\nb\nj.json\n');
});

test('when a large set is resumed, the second thread misses no gap or wrong length', async ({
  dir,
}) => {
  const job = { size: 1, text: 'a', count: 16_384, fanout: 200 };
  const made = await dir.fillMany('{dir}/{n}', job);
  const wrong = [5000, 6144, 7000, 8000, 16_383].map((index) => made[index].path);
  for (const [i, path] of wrong.entries()) {
    if (i % 2 === 0) rmSync(path);
    else writeFileSync(path, 'long');
  }
  const results = await dir.fillMany('{dir}/{n}', { ...job, resume: true, force: true });
  expect(results.filter(({ kept }) => !kept).map(({ path }) => path)).toEqual(wrong);
});

test('a file with another hard link can be replaced, which leaves that link alone', async ({
  dir,
}) => {
  await prepare(dir, 'ln ../outside/f2 f', { path: 'f' });
  expect(await dir.command('--load root/j.json --force')).toMatchObject({ status: 0 });
  expect([dir.length('root/f'), `${dir.read('outside/f2')}`]).toEqual([9, 'mine']);
});

test("a later job's read-only folder stops the first job", async ({ dir }) => {
  await prepare(dir, 'mkdir -m 555 locked; chmod 777 . ..', { path: 'locked/f' });
  const program = async (_, launcher) => {
    const { main } = require(launcher).loadCommand().cli;
    // This loads all code while the checkout is still readable.
    await main(['--load', 'root/j.json', '--check']);
    if (process.getuid() === 0) process.setuid(65534);
    await main(['--load', 'root/j.json']);
  };
  const { stderr } = await dir.script(program, [join(ROOT, 'dist', 'launch.js')]);
  expect([stderr, dir.list('root')]).toEqual([
    expect.stringMatching(/job 2 .*EACCES/),
    ['j.json', 'locked'],
  ]);
});

test('a job that finds another turn beside its own does not save until that has gone', async ({
  dir,
}) => {
  const rival = () => {
    const fs = require('node:fs');
    const { mkdirSync } = fs;
    const turn = 'fastfill-saving.partial/rival';
    let hasCome = false;
    fs.mkdirSync = (path, ...rest) => {
      mkdirSync(path, ...rest);
      if (hasCome || !path.includes('saving.partial/')) return;
      hasCome = true;
      mkdirSync(turn);
      setTimeout(() => {
        console.log(fs.existsSync('j.json'));
        fs.rmdirSync(turn);
      }, 150);
    };
  };
  const env = { NODE_OPTIONS: `--require ${dir.write('rival.js', `(${rival})()`)}` };
  const { status, stdout } = await dir.cli('f 1 --save j.json', { env });
  expect([status, stdout, dir.length('j.json') > 0]).toEqual([0, 'false\n', true]);
});

test('a job that is saved through a link is right under both names of the job file', async ({
  dir,
}) => {
  const { status, stderr } =
    await dir.shell(`set -e; mkdir jobs; ln -s jobs/j.json link.json; echo a > in
    fastfill jobs/a 9 --random --save jobs/j.json
    fastfill jobs/a 8 --random --save link.json -f
    fastfill b 9 --line-file in --save link.json
    fastfill --load jobs/j.json --check; fastfill --load link.json --check; test -L link.json`);
  expect([status, stderr.match(/ok, 2 jobs/g)?.length]).toEqual([0, 2]);
});
