// Installs the Debian packages that a group of tests needs, or says how.
const { execFileSync, spawnSync } = require('node:child_process');

/** @param {string} name */
function isInstalled(name) {
  const query = spawnSync('dpkg-query', ['--status', name]);
  return /^Status: .* installed$/m.test(String(query.stdout));
}

/** @param {string[]} names */
function needPackages(names) {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) {
    throw new Error(`This needs, on Debian: apt-get install ${missing.join(' ')}`);
  }
  /** @type {import('node:child_process').ExecFileSyncOptions} */
  const options = {
    stdio: ['ignore', 'ignore', 2],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  };
  execFileSync('apt-get', ['update'], options);
  execFileSync('apt-get', ['install', '-y', '--no-install-recommends', ...missing], options);
}

module.exports = { needPackages };
if (require.main === module) needPackages(process.argv.slice(2));
