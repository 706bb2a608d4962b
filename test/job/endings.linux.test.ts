// What a job reports at its end: in its last result, or in its error.
import { mkdirSync } from 'node:fs';
import { expect } from 'vitest';
import { useFaults } from '../support/faults';
import { fillEach, rejection } from '../support/product';
import { onBothEngines } from '../support/scratch';

const environmentOf = useFaults();

onBothEngines((test, engine) => {
  test('a temporary name that could not be removed gets a warning', async ({ dir }) => {
    const env = environmentOf({ tmpfile: 'EOPNOTSUPP', renameat2: 'EINVAL', unlink: 'EPERM' });
    const { status, stderr } = await dir.cli('f 9', { env });
    const [, temporary] = dir.list();
    expect([status, stderr]).toEqual([0, expect.stringContaining(`temporary '${temporary}'`)]);
  });

  test('files whose folder could not be flushed count as complete', async ({ dir }) => {
    const env = environmentOf({ folderSync: 'EIO' });
    const { stderr } = await dir.cli('f{n} 9 --count 3 --sync', { env });
    expect(stderr).toContain(`Complete: ${dir.list().length} of 3, 'f1'`);
  });

  test('a part names its own complete files', async ({ dir }) => {
    const onProgress = () => mkdirSync(dir.path('f6'), { recursive: true });
    const error = await rejection(
      dir.fillMany('f{n}', { size: 9, count: 6, part: '2/2', onProgress }),
    );
    expect([error.completed, error.message]).toEqual([2, expect.stringMatching(/f4' to '.*f5'/)]);
  });

  test('the results come before the error of a failed verify', async ({ dir }) => {
    dir.write('f3', 'wrong');
    const paths = [];
    const job = { size: 5, text: 'a', count: 3, resume: true, verify: true, engine };
    const follow = async () => {
      for await (const { path } of fillEach(dir.path('f{n}'), job)) paths.push(path);
    };
    expect((await rejection(follow())).code).toBe('ERR_VERIFY_FAILED');
    expect(paths).toEqual(['f1', 'f2', 'f3'].map(dir.path));
  });

  test('a job that has nothing to write still announces its end', async ({ dir }) => {
    dir.write('f', 'kept');
    const seen = [];
    await dir.fill('f', { size: 4, resume: true, onProgress: (progress) => seen.push(progress) });
    expect(seen).toEqual([{ bytes: 0, total: 0 }]);
  });

  test('only the last piece has the warning about the end of the content', async ({ dir }) => {
    const results = await dir.fillMany('f{n}', { size: 5, split: 2, text: 'é' });
    expect(results.map(({ warning }) => warning !== undefined)).toEqual([false, false, true]);
  });

  test('a job that is cancelled while it is planned is not saved, and needs no advice', async ({
    dir,
  }) => {
    const controller = new AbortController();
    const job = { type: 'csv', size: '9rows', count: 1e7, noSpaceCheck: true, save: dir.path('j') };
    const cancelling = { onProgress: () => controller.abort(), signal: controller.signal };
    const { message } = await rejection(dir.fillMany('f{n}', { ...job, ...cancelling }));
    expect([message, dir.list()]).toEqual(['The job was cancelled.', []]);
  });
});
