// Jobs that share a folder, in the cases that need exact timing or take long. test/promises varies
// the others at random.
import { readdirSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, test } from 'vitest';
import { scratchOn, useModel } from '../support/model';
import { COMMAND, ENGINES } from '../support/product';

const mountModel = useModel();
const IN_CONTAINER = ['--pid', '--kill-child', process.execPath, COMMAND];
const TREE = 't/{dir}/f{n} 100 --zeros --count 1024 --fanout 256';

const mounted = (context, engine, traits, delayMs) =>
  scratchOn(mountModel({ traits, delayMs }), engine, context);
const temporaryIn = ({ folder }) =>
  readdirSync(folder, { recursive: true }).filter((path) => path.includes('.partial'));
/** The new job file, which is written two folders down, in the lock. */
const draftIn = (dir) =>
  temporaryIn(dir).find((path) => /(\.partial.*){3}/.test(path) && dir.length(path) > 0);
const savedPaths = (dir) => JSON.parse(dir.read('j.json')).jobs.map(({ path }) => path);

describe.for(ENGINES)('%s', { concurrent: true }, (engine) => {
  const inContainer = (dir, args) => dir.run('unshare', [...IN_CONTAINER, ...args.split(' ')]);

  test("--resume leaves and names a container's temporary file, until that has ended", async (context) => {
    const { expect } = context;
    const [dir, behind] = mounted(context, engine, []);
    const running = inContainer(dir, 'f 1MB --zeros --rate 1KB');
    // The trial rename comes first, and makes a temporary folder for an instant.
    const isFile = (name) => statSync(behind.path(name), { throwIfNoEntry: false })?.isFile();
    await expect.poll(() => temporaryIn(behind).some(isFile)).toBe(true);
    const [name] = temporaryIn(behind);
    for (const other of [inContainer(dir, 'g 1 --resume --strict'), dir.cli('h 1 --resume')]) {
      expect(await other).toMatchObject({ status: 0, stderr: expect.stringContaining(name) });
    }
    expect(temporaryIn(behind)).toContain(name);
    running.child.kill('SIGKILL');
    await running;
    // The kernel may take a moment to reap the container's last process.
    const afterResume = () => dir.cli('f 1MB --zeros --resume').then(() => behind.list());
    await expect.poll(afterResume).toEqual(['f', 'g', 'h']);
  });

  test("a restarted job clears its predecessor's file, whose PID one of its threads has", async (context) => {
    const [dir, behind] = mounted(context, engine, []);
    // The namespace gives out its PIDs from the start again, as a new one would.
    const script = `"$0" "$1" f 1MB --zeros --rate 1KB & until [ -f *.partial ]; do sleep 0.05; done
      kill -9 $!; wait; echo 1 >/proc/sys/kernel/ns_last_pid; exec "$0" "$1" f 1MB --zeros --resume`;
    await dir.run('unshare', [
      '--pid',
      '--kill-child',
      'bash',
      '-c',
      script,
      process.execPath,
      COMMAND,
    ]);
    context.expect(behind.list()).toEqual(['f']);
  });

  test('a job fails if a file has gone from its temporary folder', async (context) => {
    const { expect } = context;
    const [dir, behind] = mounted(context, engine, [], 2);
    const running = dir.cli(TREE);
    const first = () => temporaryIn(behind).find((path) => path.endsWith('/f0001'));
    await expect.poll(() => temporaryIn(behind).some((path) => path.endsWith('/f0003'))).toBe(true);
    rmSync(behind.path(first()));
    const { status, stderr } = await running;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/has removed it.*\n.*No file is/)]);
  });

  test('no job is lost if a save takes 7 seconds', async (context) => {
    const { expect } = context;
    const [dir, behind] = mounted(context, engine, ['fsync-ms=7000']);
    const first = dir.cli('a 1 --save j.json');
    await expect.poll(() => draftIn(behind)).toBeDefined();
    const draft = draftIn(behind);
    const second = dir.cli('b 1 --save j.json');
    // The first job keeps the lock, so its draft stays until it has become the job file.
    await expect.poll(() => behind.length(draft), { timeout: 60_000 }).toBe(0);
    expect(savedPaths(behind)).toEqual(['a']);
    expect([(await first).status, (await second).status]).toEqual([0, 0]);
    expect([savedPaths(behind), temporaryIn(behind)]).toEqual([['a', 'b'], []]);
  });

  test('a save that stands still loses the lock, but neither its job nor the other', async (context) => {
    const { expect } = context;
    const [dir, behind] = mounted(context, engine, ['fsync-ms=1000']);
    const first = dir.cli('a 1 --save j.json');
    await expect.poll(() => draftIn(behind)).toBeDefined();
    first.child.kill('SIGSTOP');
    const second = await dir.cli('b 1 --save j.json');
    first.child.kill('SIGCONT');
    expect([second.status, (await first).status]).toEqual([0, 0]);
    expect([savedPaths(behind), temporaryIn(behind)]).toEqual([['b', 'a'], []]);
  });

  test('many jobs save at once on slow storage', async (context) => {
    const [dir, behind] = mounted(context, engine, [], 10);
    const names = [...'abcdefgh'];
    const ends = await Promise.all(names.map((name) => dir.cli(`${name} 1 --save j.json`)));
    context.expect(ends.map(({ status }) => status)).toEqual(names.map(() => 0));
    context.expect([savedPaths(behind).sort(), temporaryIn(behind)]).toEqual([names, []]);
  });

  test('after a signal, a clean-up of more than 10 seconds is finished', async (context) => {
    const { expect } = context;
    const [dir, behind] = mounted(context, engine, ['unlink-ms=80'], 5);
    const running = dir.cli(TREE);
    await expect.poll(() => temporaryIn(behind).some((path) => path.endsWith('/f0170'))).toBe(true);
    running.child.kill('SIGINT');
    expect([(await running).status, temporaryIn(behind)]).toEqual([130, []]);
  });

  test('after a signal, a job that is stuck says so and kills itself', async (context) => {
    const { expect } = context;
    const [dir, behind] = mounted(context, engine, ['fsync-ms=16000']);
    const running = dir.cli('f 9 --zeros --sync');
    await expect
      .poll(() => temporaryIn(behind).some((name) => behind.length(name) === 9))
      .toBe(true);
    await sleep(500);
    running.child.kill('SIGINT');
    const stderr = expect.stringMatching(/has not answered for 10 seconds/);
    expect(await running).toMatchObject({ signal: 'SIGKILL', stderr });
  });
});
