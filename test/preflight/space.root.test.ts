import { describe, expect, test } from 'vitest';
import { ENGINES, MiB, rejection } from '../support/product';
import { recipeIn } from '../support/recipes';
import { scratchIn } from '../support/scratch';
import { freeBytes, useVolume } from '../support/volumes';

describe.for(['xfs', 'btrfs'])('%s', (type) => {
  const volume = useVolume(type, 400);

  test.for(ENGINES)(
    '%s: blocks that a reflink shares do not count as coming back',
    async (engine) => {
      const dir = scratchIn(volume.folder, engine);
      const old = { size: '150MB', text: 'old' };
      await dir.fill('file', { ...old, sync: true });
      await dir.shell('cp --reflink=always file copy');
      const size = (await freeBytes(volume)) + 50 * MiB;
      const error = await rejection(
        dir.fill('file', { size, zeros: true, force: true, inPlace: true }),
      );
      expect([error.code, await dir.check('file', old)]).toEqual(['ENOSPC', { ok: true }]);
    },
  );

  if (type !== 'xfs') return;
  test.for(ENGINES)('%s: a part can run again on a nearly full volume', async (engine) => {
    const dir = scratchIn(volume.folder, engine);
    const job = { size: (await freeBytes(volume)) - 8 * MiB, text: 'a', force: true };
    await dir.fill('file', job);
    await dir.fill('file', { ...job, part: '1/2' });
    expect(await dir.check('file', job)).toEqual({ ok: true });
  });
});

describe.for(ENGINES)('ext4 with a large reserve and few inodes, %s', (engine) => {
  const volume = useVolume('ext4', 64, '-m', '30', '-N', '32');

  test('root may use the reserve for a size, and not for a share', async () => {
    const dir = scratchIn(volume.folder, engine);
    const free = await freeBytes(volume);
    expect((await dir.fill('file', { size: '100%', zeros: true })).bytes).toBeLessThanOrEqual(free);
    expect((await dir.fill('more', { size: '10MB', zeros: true })).bytes).toBe(1e7);
  });

  test('--no-space-check starts what the figure forbids', async () => {
    const dir = scratchIn(volume.folder, engine);
    const failedCall = async (flags) =>
      JSON.parse((await dir.cli(`file 99MB --zeros --json${flags}`)).stdout).error.syscall;
    expect([await failedCall(''), await failedCall(' --no-space-check'), dir.list()]).toEqual([
      'statfs',
      'write',
      [],
    ]);
  });

  test('a lack of inodes is named', async () => {
    const dir = scratchIn(volume.folder, engine);
    await expect(dir.fillMany('f{n}', { size: 1, count: 500 })).rejects.toThrow(
      /not enough inodes/,
    );
    expect(dir.list()).toEqual([]);
    await dir.shell('touch {1..500}');
    await expect(dir.fill('file', { size: 1 })).rejects.toThrow(/not enough inodes/);
  });
});

describe.for(ENGINES)('a set on a small ext4, %s', (engine) => {
  const volume = useVolume('ext4', 16, '-m', '0', '-b', '4096', '-N', '6000');

  test.for([
    ['blocks', 'f{n} 1..99 --count 3000', /12,3\d\d,\d+ bytes needed/],
    ['folders', '{dir}/f{n} 1..99 --count 1500 --fanout 2', /12,\d+,\d+ bytes needed/],
    [
      'inodes for folders',
      '{dir}/f{n} 0 --count 4000 --fanout 2 --sparse',
      /inodes, with 8,0\d\d more/,
    ],
  ])('the space check counts %s', async ([, job, message]) => {
    const dir = scratchIn(volume.folder, engine);
    expect([(await dir.cli(job)).stderr, dir.list()]).toEqual([expect.stringMatching(message), []]);
  });

  test('a volume that fills up leaves files 1 to completed, all whole', async () => {
    const dir = scratchIn(volume.folder, engine);
    const job = { size: '50KB', text: 'a', count: 999, noSpaceCheck: true, threads: 4 };
    const { code, completed } = await rejection(dir.fillMany('f{n}', job));
    expect([code, dir.list().at(-1)]).toEqual(['ENOSPC', `f${`${completed}`.padStart(3, '0')}`]);
    expect(dir.list().map(dir.length)).toEqual(Array(completed).fill(50_000));
  });

  test('a tree of 100% fits, and leaves only its margins', async () => {
    const dir = scratchIn(volume.folder, engine);
    const job = '{dir}/f{n} 100% --split 1KB..200KB --spread log --fanout 2 --zeros';
    expect((await dir.cli(job)).status).toBe(0);
    expect(await freeBytes(volume)).toBeLessThan(4 * MiB);
  });
});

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

describe.for([
  ['ext4', 32, '-O', '^has_journal'],
  ['ext4', 32],
  ['ext2', 32],
  ['xfs', 300],
  ['btrfs', 128],
  ['exfat', 32],
])('a power cut on %s %s %s %s', ([type, ...settings]) => {
  const volume = useVolume(type, ...settings);

  test.for(ENGINES)('%s: what --sync wrote is on the device', async (engine) => {
    const dir = scratchIn(volume.folder, engine);
    const jobs = ['new 100001', 'old 100001 -f', 'a/b/deep 100001 -p', 'placed 100001 --in-place'];
    await dir.shell('echo old >old; sync -f .');
    for (const job of jobs) {
      await dir.cli(`${job} --line ab --sync`);
      // The copy holds only what has reached the loop device.
      const { stdout } = await dir.shell(
        `cd ..; cp image cut; mkdir after; [[ $TYPE = ext? ]] && e2fsck -fy cut >&2
        device=$(losetup --find --show cut)
        case $TYPE in exfat) mount.exfat-fuse $device after >&2;; xfs) mount -o nouuid $device after;; *) mount $device after;; esac
        cmp after/${job.split(' ')[0]} <(yes ab | head -c 100001) && echo same
        umount after; losetup -d $device; rm -r after cut`,
        { env: { TYPE: type } },
      );
      expect([job, stdout]).toEqual([job, 'same\n']);
    }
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

  test('is filled to 90% by the recipe of the manual', async () => {
    const dir = scratchIn(drive.folder, engine);
    await dir.fill('older', { size: '30%' });
    const script = recipeIn('recipes.md', 'Fill a volume to 90%').replaceAll('/mnt/test', '.');
    expect(await dir.shell(`set -e\n${script}`)).toMatchObject({ status: 0 });
    expect((await dir.shell('sync -f . && df --output=pcent .')).stdout).toMatch(/ 90%/);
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
