// Small volumes of real file systems, for the tests and the benchmark. They need root.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const FUSE_DRIVERS = new Map([
  ['exfat', 'mount.exfat-fuse'],
  ['ntfs', 'ntfs-3g'],
]);

/** @param {string} program @param {string[]} args */
const run = (program, ...args) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' }).trim();

/**
 * Mounts a new volume at `home`/mount, with its image beside it.
 * @param {string} home
 * @param {string} type
 * @param {number} mebibytes
 * @param {{ mkfs?: string[], direct?: boolean }} options `direct` keeps the image out of the cache.
 */
function mountVolume(home, type, mebibytes, { mkfs = [], direct = false } = {}) {
  const [image, folder] = ['image', 'mount'].map((name) => path.join(home, name));
  let device = '';
  const remove = () => {
    if (device) run('losetup', '--detach', device);
    fs.rmdirSync(folder);
    fs.rmSync(image, { force: true });
  };
  /** @param {string[]} flags */
  const mount = (...flags) => run(FUSE_DRIVERS.get(type) ?? 'mount', ...flags, device, folder);
  fs.mkdirSync(folder);
  try {
    if (type === 'tmpfs' || type === 'ramfs') {
      run('mount', '-t', type, '-o', `size=${mebibytes}m`, type, folder);
    } else {
      run('truncate', '-s', `${mebibytes}M`, image);
      // Reserved space makes the runs more alike, but a FUSE mount may not be able to reserve it.
      if (direct) spawnSync('fallocate', ['-l', `${mebibytes}M`, image]);
      run(`mkfs.${type}`, ...mkfs, image);
      device = run('losetup', '--find', '--show', `--direct-io=${direct ? 'on' : 'off'}`, image);
      mount();
    }
  } catch (error) {
    remove();
    throw error;
  }
  const unmount = () => {
    run('umount', folder);
    remove();
  };
  /** @param {string[]} flags */
  const mountAgain = (...flags) => {
    run('umount', folder);
    mount(...flags);
  };
  // The shutdown commits the journal, and drops all else that is still in the cache. It acts on
  // whichever file system holds the folder, so after a failed mount it would stop the machine's own.
  const cutPower = () => {
    const isMounted = device !== '' && fs.statSync(folder).dev === fs.statSync(device).rdev;
    if (!isMounted) throw new Error(`The volume is not mounted at ${folder}.`);
    run('xfs_io', '-x', '-c', 'shutdown -f', folder);
  };
  return { folder, image, device, unmount, mountAgain, cutPower };
}

module.exports = { mountVolume };
