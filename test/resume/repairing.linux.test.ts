// A repair on a drive whose reads fail, and among links and limits.
import { expect } from 'vitest';
import { useFaults } from '../support/faults';
import { MiB } from '../support/product';
import { onBothEngines } from '../support/scratch';

const environmentOf = useFaults();
const JOB = `f.data ${3 * MiB} --text a`;

onBothEngines((test) => {
  test.for([
    [{ read: 'EIO' }, /0 files kept, 0 new, 1 replaced/],
    [{ openOnce: 'EMFILE' }, /1 file kept/],
    [{ readOnce: 'ENOMEM' }, /1 file kept/],
    [{ read: 'EACCES' }, /Cannot read 'f.data'.*EACCES/],
  ])(
    'after %j, a right file is replaced only if the drive is at fault',
    async ([faults, said], { dir }) => {
      await dir.command(JOB);
      expect((await dir.cli(`${JOB} --repair`, { env: environmentOf(faults) })).stderr).toMatch(
        said,
      );
    },
  );

  test('a repair makes do with few descriptors', async ({ dir }) => {
    const job = `fastfill 'f{n}' 9 --count 200 --text a --threads 12`;
    const { stderr } = await dir.shell(`${job} -q; ulimit -n 22; ${job} --repair`);
    expect(stderr).toMatch(/0 files written, 200 files kept/);
  });

  test.for([
    ['ln -sf f1 f3', '', 1],
    ['ln -sf f1 f3; rm f1', '', 1],
    ['ln -sf other f2; ln -sf other f3; echo > other', '', 1],
    ['ln -f f1 f3', '--in-place', 1],
    ['ln -f f1 f3', '', 0],
  ])(
    'after "%s", a repair spoils no file through another name',
    async ([harm, flags, status], { dir }) => {
      const job = `fastfill 'f{n}' 99 --count 3 --random --seed 1 -q`;
      const { stdout, stderr } = await dir.shell(`${job}; ${harm}; ${job} --repair ${flags}; echo $?
      rm f3; ${job} --repair && ${job} --check; echo $?`);
      expect([stdout, /through a link/.test(stderr)]).toEqual([`${status}\n0\n`, status === 1]);
    },
  );

  test('a replaced file keeps its mode, and a link stays a link', async ({ dir }) => {
    const { stdout } = await dir.shell(`echo old > f001; chmod 604 f001; ln -s gone f077
      fastfill 'f{n}' 4 --count 100 --text a --repair -q; stat -c '%a %F' f001 f077; cat f001 gone`);
    expect(stdout).toBe('604 regular file\n777 symbolic link\naaaaaaaa');
  });
});
