// Compiles the addon for this machine with node-gyp, into build/Release.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const root = path.join(__dirname, '..');
const ADDON = path.join('build', 'Release', 'fastfill.node');

/** The project's own, or the one that comes with npm. */
function findNodeGyp() {
  const script = 'node_modules/node-gyp/bin/node-gyp.js';
  const beside = path.dirname(process.execPath);
  const homes = [root, `${beside}/../lib/node_modules/npm`, `${beside}/node_modules/npm`];
  return [...homes.map((home) => path.join(home, script)), process.env.npm_config_node_gyp].find(
    (file) => file && fs.existsSync(file),
  );
}

// Most Linux builds of Node come with their headers, which spares a download that servers often
// cannot make.
function headerArguments() {
  const prefix = path.join(process.execPath, '..', '..');
  const hasHeaders = fs.existsSync(path.join(prefix, 'include', 'node', 'common.gypi'));
  return hasHeaders && !process.env.npm_config_nodedir ? [`--nodedir=${prefix}`] : [];
}

/** @param {string} cwd */
function runNodeGyp(cwd) {
  const nodeGyp = findNodeGyp();
  const [command, ...script] = nodeGyp ? [process.execPath, nodeGyp] : ['node-gyp'];
  const args = [...script, 'configure', 'build', '--jobs', 'max', '--silent', ...headerArguments()];
  // Node 26.3 and later would hand MSVC the flags of their own Clang build.
  if (process.platform === 'win32') args.push('--enable-thin-lto=false', '--enable-lto=false');
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, maxBuffer: 64 << 20 });
  if (status !== 0) process.stderr.write(`${stdout ?? ''}${stderr ?? ''}`);
  return status === 0;
}

// A tarball has no binding.gyp at its top, or package managers would run node-gyp on every install.
function compileInstalled() {
  fs.mkdirSync(path.dirname(path.join(root, ADDON)), { recursive: true });
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'fastfill-build-'));
  try {
    for (const [from, to] of [
      ['native', 'native'],
      ['dist/addon.gyp', 'binding.gyp'],
      ['dist/node-addon-api', 'node_modules/node-addon-api'],
    ]) {
      fs.cpSync(path.join(root, from), path.join(scratch, to), { recursive: true });
    }
    if (!runNodeGyp(scratch)) return false;
    // By a rename, since a running process may have the old one mapped.
    fs.copyFileSync(path.join(scratch, ADDON), path.join(root, `${ADDON}.new`));
    fs.renameSync(path.join(root, `${ADDON}.new`), path.join(root, ADDON));
    return true;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** @param {string} command A program's name, which may be followed by arguments, as in `ccache g++`. */
function runs(command) {
  const [program, ...args] = command.trim().split(/\s+/);
  return spawnSync(program, [...args, '--version'], { stdio: 'ignore' }).status === 0;
}

/** The names are those that node-gyp would call. On Windows it finds Visual Studio by itself. */
function missingTools() {
  if (process.platform === 'win32') return [];
  const { CXX, MAKE, PYTHON, NODE_GYP_FORCE_PYTHON, npm_config_python } = process.env;
  const tools = {
    'a C++17 compiler': [CXX || 'g++'],
    make: [MAKE || 'make'],
    Python: [NODE_GYP_FORCE_PYTHON, npm_config_python, PYTHON, 'python3', 'python'],
  };
  const isMissing = (/** @type {Array<string | undefined>} */ commands) =>
    !commands.some((command) => command && runs(command));
  return Object.entries(tools).flatMap(([name, commands]) => (isMissing(commands) ? [name] : []));
}

/** Returns why the addon cannot be compiled here, if that is known without trying. */
function obstacle() {
  if (!['linux', 'win32'].includes(process.platform)) return 'it is only for Linux and Windows';
  const missing = missingTools();
  return missing.length > 0 ? `this machine lacks ${missing.join(' and ')}` : undefined;
}

/** Returns whether it worked. The compiler's output is shown only if not. */
function compile() {
  const reason = obstacle();
  if (reason) {
    console.error(`fastfill's C++ addon was not compiled, because ${reason}.`);
    return false;
  }
  if (!fs.existsSync(path.join(root, ADDON))) {
    console.error("Compiling fastfill's C++ addon. That takes a minute or two.");
  }
  try {
    return fs.existsSync(path.join(root, 'binding.gyp')) ? runNodeGyp(root) : compileInstalled();
  } catch (error) {
    console.error(`${error}`);
    return false;
  }
}

module.exports = { ADDON, compile };
if (require.main === module && !compile()) {
  // `npm test` runs this script first, and would otherwise stop without a reason.
  if (process.env.npm_lifecycle_event === 'build:native') {
    console.error(
      'The tests compare both engines, so they need the addon. The command works without it.',
    );
  }
  process.exitCode = 1;
}
