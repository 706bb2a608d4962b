import { chmodSync, chownSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, must, rejection } from '../support/product';
import { scratchIn } from '../support/scratch';
import { useVolume } from '../support/volumes';

const volume = useVolume('ext4', 16);

describe.for(ENGINES)('%s', (engine) => {
  const scratch = () => scratchIn(volume.folder, engine);

  test.for([{}, { force: true }, { inPlace: true, sync: true }])(
    'a character device is a stream, and stays, with %j',
    async (options) => {
      const dir = scratch();
      await dir.shell('mknod null c 1 3; mknod full c 1 7');
      const result = await dir.fill('null', { size: '100MB', ...options });
      expect(result).toMatchObject({ bytes: 1e8, allocation: 'written', synced: false });
      expect((await rejection(dir.fill('full', { size: 1, ...options }))).code).toBe('ENOSPC');
      expect(dir.list().map((name) => dir.stat(name).isCharacterDevice())).toEqual([true, true]);
    },
  );

  test('a block device is refused, also behind a link', async ({ onTestFinished }) => {
    const dir = scratch();
    const image = dir.write('image', Buffer.alloc(65536, 'x'));
    const device = (await must('losetup', ['--find', '--show', image])).trim();
    onTestFinished(() => must('losetup', ['--detach', device]));
    await must('cp', ['--archive', device, dir.path('disk')]);
    await dir.shell('ln -s disk link');
    for (const name of ['disk', 'link']) {
      for (const placing of [{}, { inPlace: true }, { part: '1/1' }]) {
        const filling = dir.fill(name, { size: 4096, zeros: true, force: true, ...placing });
        await expect(filling).rejects.toThrow(/it is a block device/);
      }
    }
    expect(dir.read('disk')).toBeBytes(Buffer.alloc(65536, 'x'));
  });

  test('a replaced file keeps its owner and mode', async () => {
    const dir = scratch();
    chownSync(dir.write('file', 'old'), 1234, 5678);
    chmodSync(dir.path('file'), 0o640);
    await dir.fill('file', { size: 9, force: true });
    expect(dir.stat('file')).toMatchObject({ size: 9, uid: 1234, gid: 5678, mode: 0o100640 });
  });
});
