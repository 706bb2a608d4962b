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

const TREE = '"$NODE" "$COMMAND" "t/{dir}/f{n}" 1KB..9KB --count 400 --fanout 10 --random --seed 7';
// Part 2 starts at file 101.
const CRASH_IN_TREE = `if [ {} = 2 ] && mkdir crashed; then
  ${TREE} --part 2/4 --rate 50KB &
  until find t -name f103 | grep -q .; do sleep 0.05; done
  kill -9 $!; exit 1
fi`;

async function inParallel(dir, options, command) {
  const env = {
    NODE: process.execPath,
    COMMAND,
    PARALLEL_HOME: dir.folder,
    PARALLEL_SHELL: 'bash',
  };
  const args = ['--will-cite', '-j4', ...options, command, ':::', '1', '2', '3', '4'];
  return (await dir.run('parallel', args, { env })).status;
}

onBothEngines((test) => {
  test('GNU parallel fills a tree, and repeats the part that was killed', async ({ dir }) => {
    const job = `${CRASH_IN_TREE}; ${TREE} --force --part {}/4`;
    expect(await inParallel(dir, ['--joblog', 'log'], job)).toBe(1);
    const report = JSON.parse((await dir.shell(`${TREE} --check --all --json`)).stdout);
    expect(report).toMatchObject({ ok: false, damagedFiles: 0 });
    expect(report.missing.every((path) => /f(1\d\d|200)$/.test(path))).toBe(true);
    expect(await inParallel(dir, ['--joblog', 'log', '--resume-failed'], job)).toBe(0);
    expect(await inParallel(dir, [], `${TREE} --check --all --part {}/4`)).toBe(0);
    expect(await dir.shell(`${TREE} --check --all`)).toMatchObject({ status: 0 });
  });

  test('the parts of a tree are saved at once, and go on after one was killed', async ({ dir }) => {
    const crashing = CRASH_IN_TREE.replace('--rate', '--save j.json --rate');
    expect(await inParallel(dir, [], `${crashing}; ${TREE} --save j.json --part {}/4`)).toBe(1);
    const loaded = '"$NODE" "$COMMAND" --load j.json';
    expect(await inParallel(dir, [], `${loaded} --resume --part {}/4 --json > made{}`)).toBe(0);
    const madeBy = (part) =>
      `${dir.read(`made${part}`)}`
        .trim()
        .split('\n')
        .filter((line) => !JSON.parse(line).kept).length;
    expect([1, 3, 4].map(madeBy)).toEqual([0, 0, 0]);
    expect(madeBy(2)).toBeGreaterThan(0);
    expect(madeBy(2)).toBeLessThan(98);
    expect(await dir.shell(`${loaded} --check --all`)).toMatchObject({ status: 0 });
  });

  test('GNU parallel fills one file, and repeats the part that was killed', async ({ dir }) => {
    const parallel = (options, command) => inParallel(dir, options, command);
    // The status is the number of jobs that failed.
    expect(await parallel(['--joblog', 'log'], `${CRASH}; ${JOB}`)).toBe(1);
    expect(await parallel([], `${JOB} --check`)).toBe(1);
    expect(await parallel(['--joblog', 'log', '--resume-failed'], `${CRASH}; ${JOB}`)).toBe(0);
    expect(await parallel([], `${JOB} --check`)).toBe(0);
    expect(dir.read('file')).toBeBytes(reference({ size: 2e6, records: true, seed: '7' }));
  });
});
