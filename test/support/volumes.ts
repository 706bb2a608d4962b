// Small volumes of real file systems, which need root.
import { chmodSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll } from 'vitest';
import { load, must } from './product';

const { mountVolume } = load('../../scripts/volume.js');

/** Mounts a volume for the tests of this suite, and empties it after each. */
export function useVolume(type, mebibytes, ...options) {
  const volume = { folder: '', image: '' };
  beforeAll(async () => {
    const home = mkdtempSync('/var/tmp/fastfill-volume-');
    chmodSync(home, 0o755);
    Object.assign(volume, mountVolume(home, type, mebibytes, { mkfs: options }));
    await empty(volume);
    return () => {
      volume.unmount();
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
