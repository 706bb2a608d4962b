import { closeSync, constants, openSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { COMMAND } from '../support/product';
import { onBothEngines } from '../support/scratch';

/** The old file does not count, which a job opens for a moment before it makes the new one. */
function hasOpenFileIn(folder, { pid }) {
  const links = `/proc/${pid}/fd`;
  const paths = readdirSync(links).map((fd) => readlinkSync(`${links}/${fd}`));
  return paths.some((path) => path.startsWith(`${folder}/`) && path !== `${folder}/file`);
}

// Node catches SIGINT and SIGTERM from its start, but SIGHUP only once fastfill asks.
function handlesSignals({ pid }) {
  return /^SigCgt:\s*\w*[13579bdf]$/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
}

async function killedMidway(dir, signal) {
  dir.write('file', 'old');
  // In a session of its own, so that a terminal round the tests does not pass for nohup.
  const running = dir.cli('file 100MB --random --rate 1KB -f', { detached: true });
  await expect.poll(() => hasOpenFileIn(dir.folder, running.child)).toBe(true);
  running.child.kill(signal);
  return running;
}

onBothEngines((test, engine) => {
  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
    ['SIGQUIT', 131],
    ['SIGUSR2', 140],
    ['SIGALRM', 142],
    ['SIGXCPU', 152],
  ])('%s leaves the old file, and exits with %i', async ([signal, status], { dir }) => {
    expect(await killedMidway(dir, signal)).toMatchObject({
      status,
      stderr: 'fastfill: The job was cancelled.\n',
    });
    expect([dir.list(), `${dir.read('file')}`]).toEqual([['file'], 'old']);
  });

  test("a preloaded profiler's signals do not cancel the job", async ({ dir }) => {
    const agent = dir.write(
      'agent.js',
      `const session = new (require('node:inspector').Session)();
      session.connect();
      session.post('Profiler.enable');
      session.post('Profiler.start');`,
    );
    const env = { NODE_OPTIONS: `--require ${agent}` };
    const { status } = await dir.cli('file 100 --zeros --rate 1KB', { env });
    expect([status, dir.length('file')]).toEqual([0, 100]);
  });

  test.for([
    ['nohup', '0 3000'],
    ['timeout 60 nohup', '0 3000'],
    ['', '129 0'],
  ])('a hang-up on a terminal under "%s" gives %s', async ([wrapper, expected], { dir }) => {
    dir.write(
      'job',
      `${wrapper} sh -c 'echo $$ >pid; exec "$NODE" "$COMMAND" f 3000 --line a --rate 2000 --in-place' &
      until [ -s f ]; do sleep 0.02; done
      kill -HUP $(cat pid); wait $!; echo $? >status`,
    );
    await dir.shell(`script -qec 'bash job' /dev/null`, { input: 'open' });
    const length = dir.length('f') === 3000 ? 3000 : 0;
    expect(`${Number(dir.read('status'))} ${length}`).toBe(expected);
  });

  test('SIGKILL leaves the old file, and at most a visible draft', async ({ dir }) => {
    await killedMidway(dir, 'SIGKILL');
    const drafts = engine === 'node' ? [expect.stringMatching(/^fastfill-\d+-\w+\.partial$/)] : [];
    expect([dir.list(), `${dir.read('file')}`]).toEqual([[...drafts, 'file'], 'old']);
  });

  test.for(['--line a', '--random'])(
    'a stalled pipe does not block SIGINT: %s',
    async (content, { dir }) => {
      await dir.shell('mkfifo pipe');
      const reader = openSync(dir.path('pipe'), constants.O_RDONLY | constants.O_NONBLOCK);
      const writer = openSync(dir.path('pipe'), 'w');
      const running = dir.cli(`- 1TB ${content}`, { stdio: ['ignore', writer, 'pipe'] });
      await dir.shell('head -c 1 pipe');
      running.child.kill('SIGINT');
      expect((await running).status).toBe(130);
      for (const fd of [reader, writer]) closeSync(fd);
    },
  );

  test('a stalled socket does not block SIGINT', async ({ dir }) => {
    const program = (_, command) => {
      const { spawn } = require('node:child_process');
      const child = spawn(process.execPath, [command, '-', '1TB', '--random']);
      child.stdout.once('readable', () => setTimeout(() => child.kill('SIGINT'), 100));
      child.on('exit', (status) => process.exit(status));
    };
    expect((await dir.script(program, [COMMAND])).status).toBe(130);
  });

  test.for([
    'pipe 1',
    'file 1 --line-file pipe',
    'pipe 1 --check',
    '- 1 --check',
    'file 1 --raw-file -',
  ])('a silent peer does not block SIGINT: %s', async (args, { dir }) => {
    await dir.shell('mkfifo pipe');
    const running = dir.cli(args, { input: 'open' });
    await expect.poll(() => handlesSignals(running.child)).toBe(true);
    await sleep(200);
    running.child.kill('SIGINT');
    expect([(await running).status, dir.list()]).toEqual([130, ['pipe']]);
  });
});
