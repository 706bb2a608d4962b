// Files that are written side by side may take the space that one of them needs.
import { expect } from 'vitest';
import { useFaults } from '../support/faults';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const environmentOf = useFaults();
const JOB = 'f{n} 99 --count 200 --random --seed 1 --threads 4 -q';

onBothEngines((test) => {
  test.for(['ENOSPC', 'EDQUOT'])(
    'after %s, a set goes on one file at a time',
    async (code, { dir }) => {
      // The volume has room for only one open file at a time.
      const { status, stderr } = await dir.cli(JOB, { env: environmentOf({ crowded: code }) });
      expect([status, stderr, dir.list().length]).toEqual([0, '', 200]);
      for (const [i, name] of dir.list().entries())
        expect(dir.read(name)).toBeBytes(lane(`1/${i + 1}`, 0, 99));
    },
  );

  test.for([
    ['another error', 'EIO', JOB],
    ['files in place, which keep their space', 'ENOSPC', `${JOB} --in-place`],
    ['a lone file', 'ENOSPC', 'f 99 --random'],
  ])('there is no second try for %s', async ([, code, job], { dir }) => {
    const { status, stderr } = await dir.cli(job, { env: environmentOf({ writeOnce: code }) });
    expect([status, stderr]).toEqual([1, expect.stringContaining(code)]);
  });

  test('a folder that seems to be gone is made again, but only three times', async ({ dir }) => {
    const runWith = (fault) =>
      dir.cli('f 9', { env: environmentOf({ tmpfile: 'EOPNOTSUPP', [fault]: 'ENOENT' }) });
    expect([(await runWith('create')).status, dir.list()]).toEqual([1, []]);
    expect([(await runWith('createThrice')).status, dir.list()]).toEqual([0, ['f']]);
  });

  test('old files are overwritten in place one at a time', async ({ dir }) => {
    await dir.fillMany('f{n}', { size: 1, count: 200 });
    const env = environmentOf({ crowded: 'EIO' });
    expect(await dir.cli(`${JOB} --in-place --force`, { env })).toMatchObject({ status: 0 });
  });
});
