import { expect } from 'vitest';
import { onBothEngines } from '../support/scratch';

const onTerminal = (dir, args) =>
  dir.shell(`script -qec '"$NODE" "$COMMAND" ${args}' /dev/null`, {
    env: { TERM: 'xterm' },
    input: 'open',
  });

onBothEngines((test) => {
  test.for(['--line a', '--records'])(
    'a reader that leaves ends %s quietly',
    async (content, { dir }) => {
      const line = `set -o pipefail; fastfill - 1TB ${content} | head -c 2 | wc -c`;
      expect(await dir.shell(line)).toMatchObject({ status: 0, stdout: '2\n', stderr: '' });
    },
  );

  test('a full standard output is an error', async ({ dir }) => {
    const { status, stderr } = await dir.shell('fastfill - 1MB >/dev/full');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/standard output.*ENOSPC/)]);
  });

  test('an argument that is not UTF-8 is refused', async ({ dir }) => {
    const { status, stderr } = await dir.shell("fastfill file 9 --text $'caf\\xe9'");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/not valid UTF-8/)]);
  });

  test('a terminal gets text, and binary only with --force', async ({ dir }) => {
    expect((await onTerminal(dir, '- 6 --line ab -q')).stdout).toBe('ab\r\nab\r\n');
    for (const content of ['--random', '--zeros', '--hex 1b63']) {
      const { status, stdout } = await onTerminal(dir, `- 6 ${content}`);
      expect([status, stdout]).toEqual([2, expect.stringMatching(/^fastfill: Binary.*--force/s)]);
    }
    expect((await onTerminal(dir, '- 2 --hex 01 -fq')).stdout).toBe('\x01\x01');
  });

  test('a terminal gets a progress bar, unless it is declined', async ({ dir }) => {
    const job = 'file 1000 --zeros --rate 1000 -f';
    expect((await onTerminal(dir, job)).stdout).toMatch(
      /\[#+-+\] +\d+% .*B\/s .* left.*\rfile: 1,000/s,
    );
    expect((await onTerminal(dir, `${job} --no-progress`)).stdout).toMatch(/^file: 1,000/);
    expect((await dir.cli(job)).stderr).toMatch(/^file: 1,000/);
  });
});

onBothEngines((test) => {
  test('a damage report has a map on a terminal, and none elsewhere', async ({ dir }) => {
    const bytes = await dir.made({ size: 60_000, random: true, seed: 7 });
    dir.write('copy', bytes.fill(0, 30_000));
    const args = 'copy 60000 --random --seed 7 --check --all';
    expect((await onTerminal(dir, args)).stdout).toContain(`[${'.'.repeat(30)}${'X'.repeat(30)}]`);
    expect((await dir.cli(args)).stderr).toMatch(/^[^[]*zeros\n$/);
  });
});
