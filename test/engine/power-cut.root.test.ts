// After a power cut, a replaced file is the old one or the new one. The cut is the file system's own
// shutdown, and then a new mount. The journal is committed first. That is the worst moment, since
// the rename then survives.
import { describe, expect, test } from 'vitest';
import { ENGINES, MiB, must } from '../support/product';
import { lane } from '../support/reference';
import { scratchIn } from '../support/scratch';
import { useVolume } from '../support/volumes';

const OLD = { text: 'old', size: 3, sync: true };
const NEW = { random: true, seed: '7', force: true };

describe.for([
  ['ext4', 200],
  ['xfs', 400],
])('%s', ([type, mebibytes]) => {
  const volume = useVolume(type, mebibytes);

  describe.for(ENGINES)('%s', (engine) => {
    test.for([
      { size: 1000 },
      { size: 5 * MiB + 1 },
      { size: 70 * MiB + 1 },
      { size: 70 * MiB + 1, io: 'buffered' },
      { size: 5 * MiB + 1, io: 'direct' },
    ])('a cut just after replacing with %j leaves the new file', async (job) => {
      const dir = scratchIn(volume.folder, engine);
      await dir.fill('file', OLD);
      await dir.fill('file', { ...NEW, ...job });
      volume.cutPower();
      volume.mountAgain();
      expect(dir.read('file')).toBeBytes(lane('7', 0, job.size));
    });

    test('so does a cut after replacing a file that appeared during the job', async () => {
      const dir = scratchIn(volume.folder, engine);
      const onProgress = ({ bytes, total }) => bytes === total && dir.write('file', 'old');
      await dir.fill('file', { ...NEW, size: 5 * MiB, onProgress });
      volume.cutPower();
      volume.mountAgain();
      expect(dir.read('file')).toBeBytes(lane('7', 0, 5 * MiB));
    });

    test('a cut in the middle of a set leaves each file old or new', async () => {
      const dir = scratchIn(volume.folder, engine);
      const [count, size] = [2000, 20_000];
      await dir.fillMany('f{n}', { ...OLD, sync: false, count });
      await must('sync', ['--file-system', volume.folder]);
      const running = dir.cli(`f{n} ${size} --count ${count} --random --seed 7 --force`);
      await expect.poll(() => dir.length('f0020'), { interval: 1 }).toBe(size);
      volume.cutPower();
      await running;
      volume.mountAgain();
      for (let number = 1; number <= count; number++) {
        const bytes = dir.read(`f${String(number).padStart(4, '0')}`);
        const isOld = number > 20 && bytes.length === 3;
        expect(bytes).toBeBytes(isOld ? 'old' : lane(`7/${number}`, 0, size));
      }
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
