// Compiles the addon for this machine with node-gyp, into build/Release.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

function findNodeGyp() {
  try {
    return require.resolve('node-gyp/bin/node-gyp.js');
  } catch {
    return process.env.npm_config_node_gyp; // the one that comes with npm
  }
}

// Most Linux builds of Node come with their headers, which spares a download that servers often
// cannot make.
function headerArguments() {
  const prefix = path.join(process.execPath, '..', '..');
  const hasHeaders = fs.existsSync(path.join(prefix, 'include', 'node', 'common.gypi'));
  return hasHeaders && !process.env.npm_config_nodedir ? [`--nodedir=${prefix}`] : [];
}

/** Returns whether it worked. Its output goes to standard error. */
function compile() {
  const nodeGyp = findNodeGyp();
  const [command, ...script] = nodeGyp ? [process.execPath, nodeGyp] : ['node-gyp'];
  const args = [...script, 'configure', 'build', '--jobs', 'max', '--silent', ...headerArguments()];
  // Node 26.3 and later would hand MSVC the flags of their own Clang build.
  if (process.platform === 'win32') args.push('--enable-thin-lto=false', '--enable-lto=false');
  return spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] }).status === 0;
}

module.exports = { compile };
if (require.main === module && !compile()) process.exitCode = 1;
