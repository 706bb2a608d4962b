// --verify must read from the device, as the device's own counters show, or say that it did not.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, must } from '../support/product';
import { scratchIn } from '../support/scratch';
import { useVolume } from '../support/volumes';

const SIZE = 20e6;

function bytesReadFrom({ device }) {
  const counters = readFileSync(`/sys/class/block/${basename(device)}/stat`, 'utf8');
  return 512 * Number(counters.trim().split(/\s+/)[2]);
}

describe.for([
  ['ext4', 64],
  ['xfs', 300],
  ['btrfs', 256],
  ['exfat', 64],
  ['ntfs', 64, '--fast', '--force'],
])('%s', ([type, ...making]) => {
  const volume = useVolume(type, ...making);

  describe.for(ENGINES)('%s', (engine) => {
    test.for([`f ${SIZE}`, `f{n} ${SIZE} --split 100KB`])(
      '%s is read from the device, by --verify and by --check',
      async (job) => {
        const dir = scratchIn(volume.folder, engine);
        for (const flag of ['--verify', '--check']) {
          const before = bytesReadFrom(volume);
          const { status, stderr } = await dir.cli(`${job} --random --seed 7 ${flag}`);
          expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
          expect(bytesReadFrom(volume) - before).toBeGreaterThanOrEqual(SIZE);
        }
      },
    );
  });
});

describe.for(ENGINES)('%s says that it read from a cache', (engine) => {
  const exfat = useVolume('exfat', 64);
  const ext4 = useVolume('ext4', 64);
  const btrfs = useVolume('btrfs', 256);

  async function expectWarning(volume, program, args, pattern = /could not read past the cache/) {
    const before = bytesReadFrom(volume);
    const { stdout, stderr } = await scratchIn(volume.folder, engine).script(program, args);
    expect(stdout, stderr).toMatch(pattern);
    expect(bytesReadFrom(volume) - before).toBeLessThan(SIZE / 2);
  }

  const verify = async ({ fill }, options) => {
    console.log((await fill('f', { ...options, force: true, verify: true })).warning);
  };

  test('where an ordinary user may not drop the cache of a FUSE volume', () => {
    const asNobody = async ({ fill, info }, size) => {
      info(); // loads the addon while the checkout is still readable
      process.setgroups([]);
      process.setgid(65534);
      process.setuid(65534);
      console.log((await fill('f', { size, random: true, verify: true })).warning);
    };
    return expectWarning(exfat, asNobody, [SIZE]);
  });

  test('where ext4 journals the data, and so ignores direct reads', async () => {
    ext4.mountAgain('-o', 'data=journal');
    await expectWarning(ext4, verify, [{ size: SIZE, random: true }]);
  });

  test('where btrfs compresses', async () => {
    await must('chattr', ['+c', btrfs.folder]);
    await expectWarning(btrfs, verify, [
      { size: SIZE, line: 'a', io: 'buffered', noSpaceCheck: true },
    ]);
  });

  test('or that a hole has nothing on the device', () =>
    expectWarning(ext4, verify, [{ size: SIZE, sparse: true }], /read nothing from the device/));
});
