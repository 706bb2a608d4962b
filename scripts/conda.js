// Programs from conda-forge that Debian lacks. Each is installed once, into the user's cache.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const PACKAGES = {
  zig: ['zig=0.15.2'],
  powershell: ['powershell'],
  actionlint: ['actionlint'],
  minio: ['minio-server'],
  duckdb: ['duckdb-cli'],
  // The C library of RHEL 8, and a C++ library that runs on it.
  'sysroot_linux-64': ['sysroot_linux-64=2.28', 'libstdcxx', 'libgcc'],
};

/**
 * Returns the folder that it is installed in.
 * @param {keyof typeof PACKAGES} name
 */
function needCondaPackage(name) {
  const prefix = path.join(os.homedir(), '.cache', 'fastfill', name);
  const mark = path.join(prefix, 'complete');
  if (fs.existsSync(mark)) return prefix;
  const args = ['create', '--yes', '--quiet', '--prefix', prefix, '--channel', 'conda-forge'];
  const { status } = spawnSync('micromamba', [...args, ...PACKAGES[name]], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0)
    throw new Error(`This needs micromamba, to install ${PACKAGES[name].join(' ')}.`);
  fs.writeFileSync(mark, '');
  return prefix;
}

module.exports = { needCondaPackage };
