import { once } from 'node:events';
import { expect } from 'vitest';
import { collect, createFillStream, LIBRARY, rejection } from '../support/product';
import { repeated } from '../support/reference';
import { expectOnlyOldFile, onBothEngines } from '../support/scratch';

// It would take over a day, so a test that ends has cancelled it.
const ENDLESS = { size: '100MB', line: 'new', rate: '1KB', force: true };

function abortedMidway(options) {
  const controller = new AbortController();
  const onProgress = ({ bytes }) => bytes > 0 && controller.abort('enough');
  return { ...ENDLESS, ...options, signal: controller.signal, onProgress };
}

onBothEngines((test, engine) => {
  test('progress rises from 0 to the total', async ({ dir }) => {
    const seen = [];
    const onProgress = (progress) => seen.push(progress);
    await dir.fill('file', { size: 5000, text: 'a', rate: 10_000, onProgress });
    expect([seen[0], seen.at(-1)]).toEqual([0, 5000].map((bytes) => ({ bytes, total: 5000 })));
    expect(seen).toEqual(seen.toSorted((a, b) => a.bytes - b.bytes));
  });

  test('a signal that is already aborted writes nothing', async ({ dir }) => {
    const error = await rejection(dir.fill('file', { size: 1, signal: AbortSignal.abort() }));
    expect([error.name, dir.list()]).toEqual(['AbortError', []]);
  });

  test('an abort leaves the old file', async ({ dir }) => {
    dir.write('file', 'old');
    const error = await rejection(dir.fill('file', abortedMidway()));
    expect(error).toMatchObject({ name: 'AbortError', code: 'ABORT_ERR', cause: 'enough' });
    expectOnlyOldFile(dir);
  });

  test('an abort removes the folders that --parents made', async ({ dir }) => {
    await rejection(dir.fill('a/b/file', abortedMidway({ parents: true })));
    expect(dir.list()).toEqual([]);
  });

  test('an abort in place keeps a true start, and says so', async ({ dir }) => {
    const error = await rejection(dir.fill('file', abortedMidway({ inPlace: true })));
    expect(error.message).toMatch(/left incomplete, and holds only the first part/);
    expect(dir.length('file')).toBeGreaterThan(0);
    expect(dir.read('file')).toBeBytes(repeated('new\n', dir.length('file')));
  });

  test.for([
    ['first', ENDLESS, () => true],
    ['middle', ENDLESS, ({ bytes }) => bytes > 0],
    ['last', { size: 9, force: true }, ({ bytes, total }) => bytes === total],
  ])('a throw from the %s onProgress leaves the old file', async ([, job, isDue], { dir }) => {
    dir.write('file', 'old');
    const thrown = new Error('mine');
    const onProgress = (progress) => {
      if (isDue(progress)) throw thrown;
    };
    expect(await rejection(dir.fill('file', { ...job, onProgress }))).toBe(thrown);
    expectOnlyOldFile(dir);
  });

  test('process.exit() mid-run leaves the old file', async ({ dir }) => {
    dir.write('file', 'old');
    const program = ({ fill }, job) =>
      fill('file', { ...job, onProgress: ({ bytes }) => bytes > 0 && process.exit(7) });
    expect(await dir.script(program, [ENDLESS])).toMatchObject({ status: 7, stderr: '' });
    expectOnlyOldFile(dir);
  });

  test('worker.terminate() mid-run leaves the old file', async ({ dir }) => {
    dir.write('file', 'old');
    const inWorker = () => {
      const { parentPort, workerData } = require('node:worker_threads');
      const onProgress = ({ bytes }) => bytes > 0 && parentPort.postMessage('running');
      require(workerData.library).fill('file', { ...workerData.job, onProgress });
    };
    const program = (_, source, workerData) => {
      const { Worker } = require('node:worker_threads');
      const worker = new Worker(`(${source})()`, { eval: true, workerData });
      worker.once('message', () => worker.terminate().then(() => console.log('terminated')));
    };
    const outcome = await dir.script(program, [`${inWorker}`, { library: LIBRARY, job: ENDLESS }]);
    expect(outcome).toMatchObject({ status: 0, stdout: 'terminated\n', stderr: '' });
    expect(dir.read('file')).toBeBytes('old');
    // No JavaScript runs in a terminated worker, so the Node engine's draft stays.
    const drafts = engine === 'node' ? [expect.stringMatching(/^fastfill-\d+-\w+\.partial$/)] : [];
    expect(dir.list()).toEqual([...drafts, 'file']);
  });
});

onBothEngines((test, engine) => {
  // Its checksum comes before its first byte, and takes seconds.
  const WORKBOOK = { size: '4GB', type: 'xlsx', columns: 'a:text(4000)', seed: 7, engine };

  test.for(['fill', 'check'])(
    "%s is cancelled within a workbook's checksum",
    async (job, { dir }) => {
      dir.write('file', 'old');
      const controller = new AbortController();
      const seen = [];
      const onProgress = ({ bytes }) => seen.push(bytes) === 3 && controller.abort();
      const options = { ...WORKBOOK, force: true, signal: controller.signal, onProgress };
      const error = await rejection(dir[job]('file', options));
      expect([error.name, seen]).toEqual(['AbortError', [0, 0, 0]]);
      expectOnlyOldFile(dir);
    },
  );

  test("a stream lets timers run within a workbook's checksum", async () => {
    const stream = createFillStream({ ...WORKBOOK, signal: AbortSignal.timeout(100) });
    const chunks = collect(stream);
    const [error] = await once(stream, 'error');
    expect([error.name, chunks]).toEqual(['AbortError', []]);
  });
});
