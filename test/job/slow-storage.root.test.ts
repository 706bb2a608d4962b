// What only shows while many files are in progress at once. The mount is the benchmark's model of a
// network file system, so a job runs long enough to be interrupted. test/guest has real servers.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { useModel } from '../support/model';
import { ENGINES, LIBRARY, MiB } from '../support/product';
import { lane } from '../support/reference';
import { scratchIn } from '../support/scratch';

const DELAY_MS = 1;
const SIZE = 3000;
const FANOUT = 10;
const treeOf = (count) =>
  `t/{dir}/f{n} ${SIZE} --random --seed 1 --count ${count} --fanout ${FANOUT} -q`;

const mountModel = useModel();
let mount = { folder: '', backing: '', unmount() {} };

beforeEach(() => {
  mount = mountModel({ delayMs: DELAY_MS });
});
afterEach(() => mount.unmount());

/** What the server holds, sorted into final files, temporary entries and empty folders. */
function onServer() {
  const paths = readdirSync(mount.backing, { recursive: true }).sort();
  const isFolder = (path) => statSync(join(mount.backing, path)).isDirectory();
  const final = paths.filter((path) => !path.includes('.partial'));
  return {
    files: final.filter((path) => !isFolder(path)),
    temporary: paths.filter((path) => path.includes('.partial')),
    empty: final.filter((path) => isFolder(path) && !paths.some((p) => p.startsWith(`${path}/`))),
  };
}

function expectFirstFilesComplete(files) {
  for (const [index, path] of files.entries()) {
    expect(Number(basename(path).slice(1))).toBe(index + 1);
    expect(readFileSync(join(mount.backing, path))).toBeBytes(lane(`1/${index + 1}`, 0, SIZE));
  }
}

function expectTidyStart() {
  const { files, temporary, empty } = onServer();
  expect([files.length > 0, temporary, empty]).toEqual([true, [], []]);
  expectFirstFilesComplete(files);
}

describe.for(ENGINES)('%s', (engine) => {
  const scratch = () => scratchIn(mount.folder, engine);

  test.for(['exit', 'terminate'])(
    '%s in the middle of a tree leaves nothing temporary',
    async (way) => {
      const job = `require(${JSON.stringify(LIBRARY)}).fillMany('t/{dir}/f{n}',
      { size: ${SIZE}, random: true, seed: 1, count: 100000, fanout: ${FANOUT} });`;
      const { status } = await scratch().script(
        (_, job, way) => {
          const { Worker } = require('node:worker_threads');
          const worker = new Worker(way === 'exit' ? '' : job, { eval: true });
          if (way === 'exit') require('node:vm').runInThisContext(job);
          const timer = setInterval(() => {
            if (!require('node:fs').existsSync('t/01/01/01/02/f000011')) return;
            clearInterval(timer);
            if (way === 'exit') process.exit(0);
            worker.terminate();
          }, 5);
        },
        [job, way],
      );
      expect(status).toBe(0);
      const { files, temporary } = onServer();
      expectFirstFilesComplete(files);
      // The Node engine runs no code in a worker that is terminated, as docs/internals/storage.md says.
      if (engine === 'native' || way === 'exit') expectTidyStart();
      else expect(temporary.length).toBeLessThanOrEqual(FANOUT + 1);
    },
  );

  test('a folder gets no name after the job is cancelled', async () => {
    const onProgress = ({ bytes, total }) => {
      if (bytes === total) throw new Error('Cancelled at the last moment.');
    };
    const job = { size: SIZE, random: true, seed: 1, count: 80, fanout: FANOUT, onProgress };
    await expect(scratch().fillMany('t/{dir}/f{n}', job)).rejects.toThrow('last moment');
    expectTidyStart();
    expect(onServer().files.length).toBeLessThan(80);
  });

  test('a tree is made, replaced and checked with few descriptors', async () => {
    const job = `fastfill ${treeOf(80).replace('t/{dir}/f{n}', "'$&'")}`;
    const { status, stderr } = await scratch().shell(
      `ulimit -n 32; ${job} --seed 2 && ${job} --force && ${job} --check --all`.replace(
        '--seed 1 ',
        '',
      ),
    );
    expect([status, stderr]).toEqual([0, '']);
    expectTidyStart();
    expect(onServer().files).toHaveLength(80);
  });

  test.for([[], ['--threads', '1'], ['--threads', '100']])(
    'large files get their bytes, and their first damage is found, with the flags %j',
    async (flags) => {
      const size = 17 * MiB + 5;
      const job = ['f{n}', `${size}`, '--count', '3', '--random', '--seed', '1', ...flags];
      expect((await scratch().cli(job)).status).toBe(0);
      const server = scratchIn(mount.backing);
      expect(server.list()).toEqual(['f1', 'f2', 'f3']);
      for (const n of [1, 2, 3]) expect(server.read(`f${n}`)).toBeBytes(lane(`1/${n}`, 0, size));

      for (const [name, offsets] of [
        ['f2', [9 * MiB, 12 * MiB]],
        ['f3', [0]],
      ]) {
        const bytes = server.read(name);
        for (const offset of offsets) bytes[offset] ^= 1;
        server.write(name, bytes);
      }
      const { status, stdout } = await scratch().cli([...job, '--check', '--json']);
      expect([status, JSON.parse(stdout)]).toMatchObject([1, { path: 'f2', offset: 9 * MiB }]);
    },
  );
});
