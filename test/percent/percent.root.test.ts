import { describe, expect, test } from 'vitest';
import { ENGINES, rejection } from '../support/product';
import { recipeIn } from '../support/recipes';
import { scratchIn } from '../support/scratch';
import { freeBytes, useVolume } from '../support/volumes';

describe.for([
  ['ext4', 256, '-m', '0', '-b', '4096', '-i', '4096'],
  ['xfs', 320],
  ['tmpfs', 64],
])('100% in pieces on %s', ([type, ...settings]) => {
  const volume = useVolume(type, ...settings);

  describe.for(ENGINES)('%s', (engine) => {
    test.for([
      'f{n} 100% --split 30MiB --random --seed 1',
      'f{n} 100% --split 1MB --type csv --seed 1',
      'f{n} 100% --split 1MB --type png --seed 1',
      'f{n} 100% --split 50001 --records --seed 1',
      '{dir}/f{n} 100% --split 1KB..900KB --spread log --fanout 5 --random --seed 1',
      '{n}/f 100% --split 200KB --text a --parents',
    ])('%s leaves under 1%, and passes its check', async (job) => {
      const dir = scratchIn(volume.folder, engine);
      const free = await freeBytes(volume);
      const { status, stderr } = await dir.cli(job);
      expect([status, stderr]).toEqual([0, expect.stringContaining('written')]);
      expect(await freeBytes(volume)).toBeLessThan(free / 100);
      const size = /([\d,]+) bytes/.exec(stderr)[1];
      expect(await dir.cli(`${job.replace('100%', size)} --check`)).toMatchObject({ status: 0 });
    });

    test('the progress does not reach its total while the job can still grow', async () => {
      const seen = [];
      const job = {
        size: '100%',
        split: '100KB',
        zeros: true,
        onProgress: (each) => seen.push(each),
      };
      await scratchIn(volume.folder, engine).fillMany('f{n}', job);
      const firstEnd = seen.find(({ bytes, total }) => bytes === total);
      expect(firstEnd.total).toBeGreaterThanOrEqual(seen.at(-1).total);
    });

    test('large pieces leave no more than one file does', async () => {
      const dir = scratchIn(volume.folder, engine);
      await dir.cli('one 100% --random');
      const leftByOne = await freeBytes(volume);
      await dir.shell('rm one');
      await freeBytes(volume);
      await dir.cli('f{n} 100% --split 30MiB --random');
      expect(await freeBytes(volume)).toBeLessThanOrEqual(leftByOne + 16_384);
    });
  });
});

describe.for(ENGINES)('the test of a drive, %s', (engine) => {
  const drive = useVolume('ext4', 64);
  const memory = useVolume('tmpfs', 16);

  test('fills it, reads it back, and gives a command that checks it again', async () => {
    const dir = scratchIn(drive.folder, engine);
    const { status, stderr } = await dir.cli('{n} 100% --split 10MB --random --verify');
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^\{n\}: .*synced.*\nRead back .*: ok/),
    ]);
    const again = stderr.trim().split('\n').at(-1);
    expect(await dir.shell(again)).toMatchObject({ status: 0 });
    await dir.shell('dd if=/dev/zero of=2 bs=4k seek=1 count=1 conv=notrunc');
    expect((await dir.shell(again)).stderr).toMatch(/1 damaged range in 1 file.*\n {2}2\n.*zeros/);
  });

  test.for([
    ['recipes.md', 'Fill a volume', 0],
    ['recipes.md', 'Fill a volume', 1],
    ['checking.md', 'Test a drive', 0],
  ])('the recipe of %s, %s, block %d, fills it', async ([page, heading, index]) => {
    const dir = scratchIn(drive.folder, engine);
    const script = recipeIn(page, heading, index)
      .replace(/\/mnt\/\w+/, '.')
      .replace('1GB', '10MB');
    expect(await dir.shell(script)).toMatchObject({ status: 0 });
    expect(Number((await dir.shell('df -B1 --output=avail . | tail -1')).stdout)).toBeLessThan(1e6);
  });

  test('is saved on the full drive itself, by the recipe of the manual', async () => {
    const recipe = recipeIn('job-files.md', 'A drive that is checked again after a month');
    const dir = scratchIn(drive.folder, engine);
    const script = recipe.replace('/mnt/usb', '.').replace('1GB', '10MB');
    expect(await dir.shell(`set -e\n${script}`)).toMatchObject({ status: 0 });
    const pieces = dir.list().filter((name) => name.startsWith('piece'));
    const bytes = pieces.reduce((sum, name) => sum + dir.length(name), 0);
    expect(JSON.parse(dir.read('drive.json')).jobs[0].size).toBe(bytes);
    expect(Number((await dir.shell('df -B1 --output=avail . | tail -1')).stdout)).toBeLessThan(1e6);
  });

  test('gives a file no name if its final size cannot be saved', async () => {
    const dir = scratchIn(drive.folder, engine);
    const elsewhere = scratchIn(memory.folder);
    const onProgress = () => elsewhere.write('j.json', 'no job file any more');
    const job = { size: '100%', zeros: true, save: elsewhere.path('j.json'), onProgress };
    expect((await rejection(dir.fill('f', job))).message).toMatch(/Cannot save/);
    expect(dir.list()).not.toContain('f');
  });

  // Each call that gives a file its name is a point at which the files and the job file could disagree.
  test.for(['{n} 100% --split 20MB', 'f 100%'])(
    '%s goes on after SIGKILL at any name',
    async (job) => {
      const dir = scratchIn(drive.folder, engine);
      const calls = 'link,linkat,rename,renameat,renameat2';
      let kills = 0;
      for (let wasKilled = true; wasKilled; kills++) {
        const { stdout, stderr } = await dir.shell(`rm -rf *; sync -f .
        mkfifo /var/tmp/fastfill-calls-$$
        strace -f -qq -o /var/tmp/fastfill-calls-$$ -e trace=${calls} -e status=successful \\
          -e inject=${calls}:delay_exit=50000 "$NODE" "$COMMAND" ${job} --random --save j.json -q &
        exec 3< /var/tmp/fastfill-calls-$$; rm /var/tmp/fastfill-calls-$$
        for ((i = 0; i <= ${kills}; i++)); do read -u 3 thread rest || thread=; done
        [ -n "$thread" ] && kill -9 "$thread" && echo killed
        cat <&3 > /dev/null; wait 2> /dev/null
        # Before the job is saved, no file may have been made.
        [ -z "$(ls | grep -v partial)" ] && echo ok && exit
        fastfill --load j.json --resume -q && fastfill --load j.json --check --all -q && echo ok`);
        expect([kills, stdout, stderr]).toEqual([
          kills,
          expect.stringMatching(/ok\n$/),
          expect.any(String),
        ]);
        wasKilled = stdout.startsWith('killed');
      }
      expect(kills).toBeGreaterThan(2);
    },
  );

  test('says that a volume in memory has no device to read from', async () => {
    const { stderr } = await scratchIn(memory.folder, engine).cli('f 1MB --random --verify');
    expect(stderr).toMatch(/warning: The check could not read past the cache/);
  });
});
