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
 */
function mountSlowly(program, home, milliseconds) {
  const folder = path.join(home, 'mount');
  const backing = fs.mkdtempSync('/dev/shm/fastfill-slow-');
  const remove = () => {
    fs.rmdirSync(folder);
    fs.rmSync(backing, { recursive: true });
  };
  fs.mkdirSync(folder);
  try {
    execFileSync(program, [backing, `${milliseconds * 1000}`, folder], { stdio: 'pipe' });
  } catch (error) {
    remove();
    throw error;
  }
  const unmount = () => {
    execFileSync('umount', [folder]);
    remove();
  };
  return { folder, backing, unmount };
}

module.exports = { FUSE_FLAGS, mountSlowly };
