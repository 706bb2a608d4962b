// Small volumes of real file systems, which need root.
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll } from 'vitest';
import { MiB, must } from '../support/product';

async function mountImage(type, image, folder, options) {
  await must(`mkfs.${type}`, [...options, image]);
  const device = (await must('losetup', ['--find', '--show', image])).trim();
  const detach = () => must('losetup', ['--detach', device]);
  const mounter = type === 'exfat' ? 'mount.exfat-fuse' : 'mount';
  await must(mounter, [device, folder]).catch(async (error) => {
    await detach();
    throw error;
  });
  return detach;
}

/** Mounts a volume for the tests of this suite, and empties it after each. */
export function useVolume(type, mebibytes, ...options) {
  const volume = { folder: '', image: '' };
  beforeAll(async () => {
    const home = mkdtempSync('/var/tmp/fastfill-volume-');
    const image = join(home, 'image');
    Object.assign(volume, { image, folder: join(home, 'mount') });
    chmodSync(home, 0o755);
    mkdirSync(volume.folder);
    let detach = () => {};
    if (type === 'tmpfs' || type === 'ramfs') {
      await must('mount', ['-t', type, '-o', `size=${mebibytes}m`, type, volume.folder]);
    } else {
      writeFileSync(image, '');
      truncateSync(image, mebibytes * MiB);
      detach = await mountImage(type, image, volume.folder, options);
    }
    await empty(volume);
    return async () => {
      await must('umount', [volume.folder]);
      await detach();
      rmSync(home, { recursive: true });
    };
  });
  afterEach(() => empty(volume));
  return volume;
}

async function empty(volume) {
  for (const name of readdirSync(volume.folder))
    rmSync(join(volume.folder, name), { recursive: true });
  await freeBytes(volume);
}

/** After a sync, since XFS and btrfs give space back lazily. */
export async function freeBytes({ folder }) {
  await must('sync', ['--file-system', folder]);
  return Number((await must('df', ['-B1', '--output=avail', folder])).split('\n')[1]);
}
