// After an interruption, the command in the message is run, and every file must then be right.
import { mkdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { useFaults } from '../support/faults';
import { MiB, rejection } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const environmentOf = useFaults();
const SET = 'f{n} 1000 --count 9 --random';
const jobsIn = (dir, name) => JSON.parse(dir.read(name)).jobs;

/** Interrupts a slow job once `name` has changed. Resolves to its message. */
async function interrupted(dir, args, name) {
  const startOf = () => (dir.length(name) > 0 ? `${dir.readAt(name, 0, 16)}` : '');
  const before = startOf();
  const running = dir.cli(`${args} --rate 2KB`);
  await expect.poll(startOf).not.toBe(before);
  running.child.kill('SIGINT');
  const { status, stderr } = await running;
  expect(status).toBe(130);
  return stderr;
}

async function follow(dir, message) {
  const [, command] = /To go on:\n {2}(fastfill .*)\n$/.exec(message);
  expect(await dir.shell(command.replace(' --rate 2KB', ''))).toMatchObject({ status: 0 });
  return command;
}

function expectSet(dir, seed, count = 9, size = 1000) {
  for (let n = 1; n <= count; n++)
    expect(dir.read(`f${n}`)).toBeBytes(lane(`${seed}/${n}`, 0, size));
}

onBothEngines((test) => {
  test.for([
    ['', '--resume'],
    [' --in-place', '--repair'],
    [' --save j.json', '--resume'],
  ])('a new set with the flags "%s" goes on with %s', async ([flags, way], { dir }) => {
    const message = await interrupted(dir, SET + flags, 'f2');
    expect(await follow(dir, message)).toContain(way);
    expectSet(dir, /seed was (\w+)/.exec(message)[1]);
  });

  test.for(['j.json', 'elsewhere/j.json'])(
    'a replacement that is saved in %s ends with the new seed',
    async (save, { dir }) => {
      mkdirSync(dir.path('elsewhere'));
      // The advice must leave the file of this other job alone, although it has changed since.
      await dir.command(`disk 4 --save ${save}`);
      dir.write('disk', 'used');
      await dir.command(`${SET} --save ${save}`);
      await follow(dir, await interrupted(dir, `${SET} --save ${save} -f`, 'f1'));
      expectSet(dir, jobsIn(dir, save)[1].seed);
      expect(`${dir.read('disk')}`).toBe('used');
    },
  );

  test('a job file that replaces its files goes on, from a job of one file too', async ({
    dir,
  }) => {
    const jobs = [1, 2, 3, 4].map((n) => ({
      path: `f${n}`,
      size: 1000,
      random: true,
      seed: `7/${n}`,
    }));
    mkdirSync(dir.path('jobs'));
    dir.write('jobs/j.json', JSON.stringify({ fastfill: 1, jobs }));
    for (const { path } of jobs) dir.write(path, Buffer.alloc(1000));
    await follow(dir, await interrupted(dir, '--load jobs/j.json --root . -f', 'f1'));
    expectSet(dir, 7, 4);
  });

  test.for(['f1 1000 --random --seed 7/1', '--load j.json'])(
    'a part of one file goes on: %s',
    async (job, { dir }) => {
      const jobs = [
        { path: 'g{n}', size: 1, count: 2 },
        { path: 'f1', size: 1000, random: true, seed: '7/1' },
      ];
      dir.write('j.json', JSON.stringify({ fastfill: 1, jobs }));
      expect(await follow(dir, await interrupted(dir, `${job} --part 1/1`, 'f1'))).toContain(
        '--force',
      );
      expectSet(dir, 7, 1);
    },
  );

  test('a --resume that has seen a wrong file goes on with --repair', async ({ dir }) => {
    dir.write('f9', Buffer.alloc(1000));
    await follow(dir, await interrupted(dir, `${SET} --seed 7 --resume`, 'f1'));
    expectSet(dir, 7);
  });

  test('one file in percent starts again, so that it gets its whole share', async ({ dir }) => {
    const message = await interrupted(dir, 'f 0.001% --random --in-place', 'f');
    expect(message).toMatch(/fastfill f '?0.001%'? .*--force --seed/);
  });

  test('a size in percent goes on in bytes', async ({ dir }) => {
    const { stdout } = await dir.shell('df -B1 --output=avail . | tail -1');
    const percent = (1e5 / Number(stdout)).toFixed(15);
    const message = await interrupted(dir, `f{n} ${percent}% --count 9 --random --seed 7`, 'f1');
    await follow(dir, message);
    expectSet(dir, 7, 9, dir.length('f1'));
  });

  test.for(['f', 'f --part 1/1'])(
    'a failed --verify of %s is made right',
    async (target, { dir }) => {
      const job = `${target} ${5 * MiB} --random --seed 7 --verify`;
      const { status, stderr } = await dir.cli(job, { env: environmentOf({ wraps: '' }) });
      expect(status).toBe(1);
      dir.write('f', Buffer.alloc(5 * MiB));
      await follow(dir, stderr);
      expect(dir.read('f')).toBeBytes(lane('7', 0, 5 * MiB));
    },
  );

  test('the library names the options with which to go on', async ({ dir }) => {
    const controller = new AbortController();
    const onProgress = ({ bytes, total }) => bytes === total && controller.abort();
    const job = { size: 9, count: 3, random: true, force: true, signal: controller.signal };
    const { message, seed } = await rejection(dir.fillMany('f{n}', { ...job, onProgress }));
    expect(message).toContain(`To go on, run it again with repair: true, seed: '${seed}'.`);
  });

  test('the job file is true of a replaced file, whether or not the job is cancelled', async ({
    dir,
  }) => {
    const job = { size: 99, random: true, force: true, save: dir.path('j.json') };
    const expectTrue = () =>
      expect(readFileSync(dir.path('f'))).toBeBytes(lane(jobsIn(dir, 'j.json')[0].seed, 0, 99));
    const { seed } = await dir.fill('f', job);
    const onProgress = ({ bytes, total }) => {
      if (bytes === total) throw new Error('stop');
    };
    await rejection(dir.fill('f', { ...job, onProgress }));
    expectTrue();
    expect((await dir.fill('f', job)).seed).not.toBe(seed);
    expectTrue();
  });

  test('a file is not replaced if its job cannot be saved', async ({ dir }) => {
    dir.write('f', 'old');
    const { code } = await rejection(
      dir.fill('f', { size: 9, force: true, save: dir.path('no/j') }),
    );
    expect([code, `${dir.read('f')}`]).toEqual(['ENOENT', 'old']);
  });
});
