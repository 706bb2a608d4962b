// Builds and mounts the model of a network file system in bench/peers/slow_mount.cc, for the tests
// and the benchmark. It needs root.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const FUSE_FLAGS = ['-lfuse3', '-D_FILE_OFFSET_BITS=64'];

/**
 * Mounts an empty folder at `home`/mount. Its files are kept in memory, in the folder `backing`.
 * @param {string} program The compiled slow_mount.
 * @param {string} home
 * @param {number} milliseconds How long each call takes.
 * @param {{ traits?: string[], parent?: string }} options `backing` is made within `parent`.
 */
function mountSlowly(program, home, milliseconds, { traits = [], parent = '/dev/shm' } = {}) {
  const folder = path.join(home, 'mount');
  const backing = fs.mkdtempSync(path.join(parent, 'fastfill-slow-'));
  const remove = () => {
    fs.rmdirSync(folder);
    fs.rmSync(backing, { recursive: true });
  };
  const mount = () =>
    execFileSync(program, [backing, `${milliseconds * 1000}`, folder, ...traits], {
      stdio: 'pipe',
    });
  fs.mkdirSync(folder);
  try {
    mount();
  } catch (error) {
    remove();
    throw error;
  }
  const unmount = () => {
    execFileSync('umount', [folder]);
    remove();
  };
  /** @param {string} lifted A trait that the mount no longer has from now on. */
  const remount = (lifted) => {
    execFileSync('umount', [folder]);
    traits = traits.filter((trait) => trait.split('=')[0] !== lifted);
    mount();
  };
  return { folder, backing, unmount, remount };
}

module.exports = { FUSE_FLAGS, mountSlowly };
