import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, MiB, must, rejection } from '../support/product';
import { lane } from '../support/reference';
import { expectOnlyOldFile, scratchIn } from '../support/scratch';
import { freeBytes, useVolume } from '../support/volumes';

const ALL = { reserves: true, holes: true, direct: true, extents: true, counts: true };
const SYSTEMS = [
  { type: 'ext4', mebibytes: 64, ...ALL },
  { type: 'xfs', mebibytes: 300, ...ALL },
  { type: 'btrfs', mebibytes: 256, ...ALL },
  { type: 'ext2', mebibytes: 64, ...ALL, reserves: false },
  { type: 'tmpfs', mebibytes: 64, reserves: true, holes: true, counts: true },
  { type: 'ramfs', mebibytes: 64, holes: true },
  { type: 'exfat', mebibytes: 64, direct: true, counts: true },
];

describe.for(SYSTEMS)('$type', (system) => {
  const volume = useVolume(system.type, system.mebibytes);

  describe.for(ENGINES)('%s', (engine) => {
    const scratch = () => scratchIn(volume.folder, engine);

    test.for(['auto', 'direct', 'buffered'])(
      '--io %s replaces a file with exact bytes',
      async (io) => {
        const dir = scratch();
        const options = { size: 17 * MiB + 1, random: true, seed: '7', io };
        await dir.fill('file', { size: 3 });
        const result = await dir.fill('file', { ...options, force: true, sync: true });
        if (io !== 'auto') expect(result.io).toBe(system.direct ? io : 'buffered');
        expect(await dir.check('file', options)).toEqual({ ok: true });
        expect(dir.read('file')).toBeBytes(lane('7', 0, options.size));
        expect(dir.list()).toEqual(['file']);
      },
    );

    test('allocation is true to the disk', async () => {
      const dir = scratch();
      const size = 8 * MiB + 1;
      for (const [content, allocation] of Object.entries({
        zeros: 'written',
        reserve: system.reserves && engine === 'native' ? 'reserved' : 'written',
        sparse: system.holes ? 'sparse' : 'reserved',
      })) {
        const result = await dir.fill(content, { size, [content]: true, sync: true });
        expect([content, result.allocation]).toEqual([content, allocation]);
        expect(dir.stat(content).blocks * 512 >= size).toBe(allocation !== 'sparse');
        if (system.extents) {
          const extents = await must('filefrag', ['-v', dir.path(content)]);
          expect(extents.includes('unwritten')).toBe(allocation === 'reserved');
        }
        expect(dir.read(content)).toBeBytes(Buffer.alloc(size));
      }
    });

    test('a name that is taken at the last moment is left alone', async () => {
      const dir = scratch();
      const onProgress = ({ bytes, total }) => bytes === total && dir.write('file', 'old');
      expect((await rejection(dir.fill('file', { size: 9, onProgress }))).code).toBe('EEXIST');
      expectOnlyOldFile(dir);
    });

    test('parts make the whole in any order', async () => {
      const dir = scratch();
      const options = { size: 3 * MiB + 1, random: true, seed: '7', force: true };
      for (const k of [3, 1, 2]) await dir.fill('file', { ...options, part: `${k}/3` });
      expect(dir.read('file')).toBeBytes(lane('7', 0, options.size));
    });

    if (!system.counts) {
      test('a size in percent is refused', () =>
        expect(scratch().fill('file', { size: '1%' })).rejects.toThrow(/reports its free space/));
      return;
    }

    test('25% is a quarter of the free space', async () => {
      const free = await freeBytes(volume);
      const { bytes } = await scratch().fill('file', { size: '25%' });
      expect(bytes / free).toBeCloseTo(0.25, 2);
    });

    test.for([{}, { records: true }, { zeros: true, inPlace: true }])(
      '100% of %j fills the volume',
      async (content) => {
        const dir = scratch();
        const free = await freeBytes(volume);
        const { bytes } = await dir.fill('file', { size: '100%', sync: true, ...content });
        expect([dir.list(), dir.length('file')]).toEqual([['file'], bytes]);
        expect(bytes / free).toBeGreaterThan(0.97);
      },
    );

    test('a share counts the file that it replaces', async () => {
      const dir = scratch();
      const job = { text: 'a', force: true, sync: true };
      const quarter = await dir.fill('file', { ...job, size: '25%' });
      expect((await dir.fill('file', { ...job, size: '25%' })).bytes / quarter.bytes).toBeCloseTo(
        1,
        1,
      );
      await freeBytes(volume);
      const { bytes } = await dir.fill('file', { ...job, size: '100%', inPlace: true });
      const error = await rejection(dir.fill('file', { ...job, size: '100%' }));
      expect(error.message).toMatch(/ENOSPC.*\n.*inPlace: true/);
      expect(await dir.check('file', { size: bytes, text: 'a' })).toEqual({ ok: true });
    });

    test('100% split into files succeeds', async () => {
      const free = await freeBytes(volume);
      const results = await scratch().fillMany('f{n}', { size: '100%', split: '5MB', zeros: true });
      expect(results.reduce((sum, { bytes }) => sum + bytes, 0) / free).toBeGreaterThan(0.95);
    });

    test('a job with no room for both files points to --in-place, which works', async () => {
      const dir = scratch();
      const old = await dir.fill('file', { size: '60%', text: 'old', sync: true });
      // Measured again, since the figure that btrfs gives is an estimate.
      const size = (await freeBytes(volume)) + 4 * MiB;
      const error = await rejection(dir.fill('file', { size, text: 'new', force: true }));
      expect(error.message).toMatch(
        /[\d,]+ bytes needed and [\d,]+ free \(ENOSPC\).*\n.*inPlace: true/,
      );
      expect(await dir.check('file', { size: old.bytes, text: 'old' })).toEqual({ ok: true });
      await dir.fill('file', { size, text: 'new', force: true, inPlace: true });
      expect(await dir.check('file', { size, text: 'new' })).toEqual({ ok: true });
    });

    test('a volume that fills after the check leaves the old file', async () => {
      const dir = scratch();
      dir.write('file', 'old');
      const free = await freeBytes(volume);
      // The first call comes after the check of free space, and before the first write.
      const onProgress = () =>
        dir.length('other') || writeFileSync(dir.path('other'), Buffer.alloc(free / 2));
      const job = {
        size: Math.floor(free * 0.8),
        random: true,
        force: true,
        sync: true,
        onProgress,
      };
      expect((await rejection(dir.fill('file', job))).code).toBe('ENOSPC');
      await dir.shell('rm other');
      expectOnlyOldFile(dir);
      await expect.poll(() => freeBytes(volume)).toBeGreaterThan(free - MiB);
    });

    test('an abort gives the space back', async () => {
      const dir = scratch();
      dir.write('file', 'old');
      const free = await freeBytes(volume);
      const controller = new AbortController();
      const onProgress = ({ bytes }) => bytes > 2 * MiB && controller.abort();
      const job = { size: '90%', zeros: true, rate: '10MB', force: true, onProgress };
      const error = await rejection(dir.fill('file', { ...job, signal: controller.signal }));
      expect(error.name).toBe('AbortError');
      expectOnlyOldFile(dir);
      await expect.poll(() => freeBytes(volume)).toBeGreaterThan(free - MiB);
    });
  });
});

describe('ext2, whose files are limited', () => {
  const volume = useVolume('ext2', 8);

  test.for(ENGINES)('its size limit is named by the %s engine', async (engine) => {
    const dir = scratchIn(volume.folder, engine);
    const error = await rejection(dir.fill('file', { size: '5TB', sparse: true }));
    expect([error.code, dir.list()]).toEqual(['EFBIG', []]);
    expect(error.message).toMatch(/file system's size limit/);
  });
});
