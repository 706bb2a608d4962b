import { expect } from 'vitest';
import { onBothEngines } from '../support/scratch';

onBothEngines((test) => {
  test.for([
    ['/dev/stdout', '>>log'],
    ['/dev/stdout -f', '>>log'],
    ['/dev/stderr', '2>>log'],
    ['/dev/fd/7', '7>>log'],
    ['/proc/self/fd/7 -f', '7>>log'],
    ['/proc/thread-self/fd/7', '7>>log'],
    ['link -f', '7>>log'],
    ['/proc/$$/fd/8 -f', '8>&-'],
  ])('%s adds to a log that is open as %s', async ([name, redirection], { dir }) => {
    dir.write('log', 'old\n');
    const line = `ln -s /dev/fd/7 link; exec 8>>log; (fastfill ${name} 4 --line a ${redirection}); :`;
    await dir.shell(line);
    expect(dir.read('log')).toBeBytes('old\na\na\n');
  });

  test('a descriptor is written and read at its own offset', async ({ dir }) => {
    const { stdout } = await dir.shell(`
      { printf [ >&7; fastfill /dev/fd/7 3 --text x; printf ] >&7; } 7>file
      { head -c 1 <&7; fastfill /dev/fd/7 4 --text xxx] --check --json; } 7<file
      { head -c 3 <&7; fastfill - 4 --raw-file /dev/fd/7; } 7<file`);
    expect(stdout).toBe('[{"ok":true}\n[xxx]x]');
  });

  test('/dev/stdout is -', async ({ dir }) => {
    const { stdout, stderr } = await dir.cli('/dev/stdout 3 --text x --json');
    expect([stdout, JSON.parse(stderr).bytes]).toEqual(['xxx', 3]);
    const left = await dir.shell('set -o pipefail; fastfill /dev/stdout 1TB --line a | head -c 2');
    expect(left).toMatchObject({ status: 0, stdout: 'a\n', stderr: '' });
    expect((await dir.shell('fastfill >(wc -c) 3MB --random; wait $!')).stdout).toBe('3000000\n');
  });

  test('a descriptor that was not given for writing is refused', async ({ dir }) => {
    dir.write('file', 'old');
    for (const line of ['/dev/fd/3 1', '/dev/fd/5 1', '/dev/fd/99 1', '/dev/stdin 1 -f <file']) {
      expect((await dir.shell(`fastfill ${line}`)).stderr).toMatch(/EBADF/);
    }
    expect(dir.read('file')).toBeBytes('old');
  });

  test.for(['-', '/dev/stdout'])(
    "%s on a terminal's master reaches that terminal",
    async (name, { dir }) => {
      dir.write(
        'pty.py.txt',
        `import os, subprocess, sys
master, slave = os.openpty()
subprocess.run(sys.argv[1:], stdout=master)
print(os.read(slave, 9).decode(), end='')`,
      );
      const line = `timeout 20 python3 pty.py.txt "$NODE" "$COMMAND" ${name} 3 --line ab`;
      expect((await dir.shell(line)).stdout).toBe('ab\n');
    },
  );

  test('a job runs within a limit on its address space', async ({ dir }) => {
    const line = 'ulimit -v 2000000; fastfill /dev/null 300MB --random';
    expect((await dir.shell(line)).status).toBe(0);
  });

  test('a path as long as Linux allows can be made and replaced', async ({ dir }) => {
    const { stdout } =
      await dir.shell(`folder=$(printf '%0200d/' {1..20})${'x'.repeat(70)}; mkdir -p $folder
      fastfill $folder/f 1 && fastfill $folder/f 3 --text a -f; cat $folder/f; rm -r 0*`);
    expect(stdout).toBe('aaa');
  });
});
