// After a failure, files 1 to `completed` are new, and every other name is as it would have been.
import { chmodSync, mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { fillEach, rejection } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';
import { drawnSizes } from '../support/sets';

const nameOf = (index) => `f${`${index + 1}`.padStart(3, '0')}`;

onBothEngines((test, engine) => {
  test.for([
    ['no', () => false],
    ['one', (index) => index === 599],
    ['all', () => true],
  ])('with %s old files, a failure changes only the complete ones', async ([, isOld], { dir }) => {
    const sizes = drawnSizes('1', 1000, 103_000, 'even', 600);
    const names = sizes.map((_, index) => nameOf(index));
    for (const name of names.filter((_, index) => isOld(index))) dir.write(name, 'old');
    const { stdout } = await dir.shell(
      `ulimit -f 100; fastfill 'f{n}' 1KB..103KB --count 600 -f --random --seed 1 --threads 8 --json`,
    );
    const { code, completed } = JSON.parse(stdout.trim().split('\n').at(-1)).error;
    expect([code, completed]).toEqual(['EFBIG', sizes.findIndex((size) => size > 102_400)]);
    const lengthOf = (size, index) => (index < completed ? size : isOld(index) ? 3 : 0);
    expect(names.map(dir.length)).toEqual(sizes.map(lengthOf));
  });

  test.for([{}, { inPlace: true }, { force: true }])(
    'with %j, a failure removes no file that appeared after the job had looked',
    async (placing, { dir }) => {
      const onProgress = ({ bytes }) => {
        if (bytes > 0 || dir.list().length > 0) return;
        mkdirSync(dir.path('f050/x'), { recursive: true });
        for (let index = 50; index < 400; index++) dir.write(nameOf(index), 'theirs');
      };
      const options = { size: 9, random: true, seed: 1, count: 400, threads: 8, onProgress };
      const { completed } = await rejection(dir.fillMany('f{n}', { ...options, ...placing }));
      expect(completed).toBe(49);
      expect(dir.read('f049')).toBeBytes(lane('1/49', 0, 9));
      const theirs = dir.list().slice(50);
      expect(theirs.map((name) => `${dir.read(name)}`)).toEqual(Array(350).fill('theirs'));
    },
  );

  test.for(['--zeros', '--sync --in-place'])(
    'with %s, a set makes do with few descriptors',
    async (flags, { dir }) => {
      const job = `fastfill 'f{n}' 9 --count 300 --threads 12 -q`;
      const { status, stderr } = await dir.shell(
        `ulimit -n 22; ${job} ${flags} && ${job} --check && ${job} --check --all`,
      );
      expect([status, stderr, dir.list().length]).toEqual([0, '', 300]);
    },
  );

  test('a folder is made again if it was removed while empty', async ({ dir }) => {
    mkdirSync(dir.path('d'));
    let calls = 0;
    const onProgress = () => calls++ === 0 && rmdirSync(dir.path('d'));
    await dir.fillMany('d/f{n}', { size: 1, count: 20, onProgress });
    expect(dir.list('d')).toHaveLength(20);
  });

  test('a folder is not made again if files of the job went with it', async ({ dir }) => {
    mkdirSync(dir.path('d'));
    const removeAll = async () => {
      for await (const _ of fillEach(dir.path('d/f{n}'), { size: 1, count: 1100, engine })) {
        rmSync(dir.path('d'), { recursive: true, force: true });
      }
    };
    expect([(await rejection(removeAll())).code, dir.list()]).toEqual(['ENOENT', []]);
  });

  test.for([
    ['an old file', (dir) => dir.write('f', 'old')],
    ['a file that appears meanwhile', () => {}],
  ])('a replacement has the mode that %s has at the end', async ([, prepare], { dir }) => {
    prepare(dir);
    const onProgress = ({ bytes }) => bytes > 0 && chmodSync(dir.write('f', 'old'), 0o640);
    await dir.fill('f', { size: 99, text: 'a', force: true, onProgress });
    expect([dir.length('f'), dir.stat('f').mode & 0o777]).toEqual([99, 0o640]);
  });

  test('process.exit() leaves no empty folder, of a tree or of fillTemp', async ({ dir }) => {
    const program = ({ fillMany, fillTemp }) => {
      const slow = { size: '1MB', text: 'a', rate: '100KB' };
      fillMany('tree/{dir}/f{n}', { ...slow, count: 50, fanout: 3 });
      fillTemp('file', { ...slow, onProgress: ({ bytes }) => bytes > 0 && process.exit() });
    };
    const { status } = await dir.script(program, [], { env: { TMPDIR: dir.folder } });
    expect([status, dir.list()]).toEqual([0, []]);
  });

  test('worker.terminate() leaves only the folders of temporary files', async ({ dir }) => {
    const inWorker = ({ fillMany, fillTemp }) => {
      const { parentPort } = require('node:worker_threads');
      const onProgress = ({ bytes }) => bytes > 0 && parentPort.postMessage('writing');
      const slow = { size: '1MB', text: 'a', rate: '100KB', onProgress };
      fillMany('tree/{dir}/f{n}', { ...slow, count: 50, fanout: 3 });
      fillTemp('file', slow);
    };
    const program = (_library, source) => {
      const library = JSON.stringify(Object.keys(require.cache)[0]);
      const { Worker } = require('node:worker_threads');
      const worker = new Worker(`(${source})(require(${library}))`, { eval: true, execArgv: [] });
      let messages = 0;
      worker.on('message', () => ++messages === 4 && worker.terminate());
    };
    const { stderr } = await dir.script(program, [`${inWorker}`], { env: { TMPDIR: dir.folder } });
    const count = async (test) =>
      (await dir.shell(`find . -mindepth 1 ${test}`)).stdout.split('\n').length - 1;
    expect([stderr, await count('-type d -empty')]).toEqual(['', 0]);
    expect(await count('-type f')).toBe(engine === 'node' ? 2 : 0);
  });
});
