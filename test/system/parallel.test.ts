import { expect } from 'vitest';
import { COMMAND } from '../support/product';
import { reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const JOB = '"$NODE" "$COMMAND" file 2MB --records --seed 7 --force --part {}/4';
// The first time, part 3 (from offset 983,040) crawls, and is killed once it has written something.
const CRASH = `if [ {} = 3 ] && mkdir crashed; then
  ${JOB} --rate 10KB &
  until tail -c +983041 file | head -c 9 | grep -qa '[a-z0-9]'; do sleep 0.05; done
  kill -9 $!; exit 1
fi`;

onBothEngines((test) => {
  test('GNU parallel fills one file, and repeats the part that was killed', async ({ dir }) => {
    const parallel = async (options, command) => {
      const env = {
        NODE: process.execPath,
        COMMAND,
        PARALLEL_HOME: dir.folder,
        PARALLEL_SHELL: 'bash',
      };
      const args = ['--will-cite', '-j4', ...options, command, ':::', '1', '2', '3', '4'];
      return (await dir.run('parallel', args, { env })).status;
    };
    // The status is the number of jobs that failed.
    expect(await parallel(['--joblog', 'log'], `${CRASH}; ${JOB}`)).toBe(1);
    expect(await parallel([], `${JOB} --check`)).toBe(1);
    expect(await parallel(['--joblog', 'log', '--resume-failed'], `${CRASH}; ${JOB}`)).toBe(0);
    expect(await parallel([], `${JOB} --check`)).toBe(0);
    expect(dir.read('file')).toBeBytes(reference({ size: 2e6, records: true, seed: '7' }));
  });
});
