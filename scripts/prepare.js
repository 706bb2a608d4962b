// Builds a checkout, also before it is packed, or the clone that a package manager makes to install from git. A missing
// compiler must not fail the install.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ADDON, compile } = require('./compile');

const root = path.join(__dirname, '..');

// Bun leaves out a clone's development dependencies, and so do npm 11 and earlier under -g.
function installTools() {
  if (fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) return;
  const manager = process.env.npm_execpath ?? '';
  const npm = [
    'install',
    '--global=false',
    '--prefix=.',
    '--ignore-scripts',
    '--include=dev',
    '--no-save',
  ];
  let commandLine = ['npm', ...npm];
  if (path.basename(manager).startsWith('npm')) commandLine = [process.execPath, manager, ...npm];
  if (path.basename(manager).startsWith('bun'))
    commandLine = [manager, 'install', '--ignore-scripts', '--no-save'];
  const [command, ...args] = commandLine;
  execFileSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
}

// For `npm install -g git+...`, npm 11 and earlier link the global package to their temporary clone,
// install through that link, and then delete the clone (npm/cli#8440).
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix ?? process.env.npm_config_prefix;
  if (!process.env._PACOTE_NO_PREPARE_ || process.env.npm_config_global !== 'true' || !prefix)
    return;
  const link = path.join(
    prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules',
    'fastfill',
  );
  if (!fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (fs.realpathSync(link) !== fs.realpathSync(root)) return;
  fs.unlinkSync(link);
  fs.mkdirSync(link);
}

/** As src/engine/native/addon.ts names it. */
function hostSystem() {
  const isMusl =
    process.platform === 'linux' && fs.readFileSync('/proc/self/maps').includes('/ld-musl-');
  return `${process.platform}${isMusl ? 'musl' : ''}-${process.arch}`;
}

// Of a clone, only prebuilds/ is packed and installed.
function provideAddon() {
  const packed = path.join(root, 'prebuilds', hostSystem(), 'fastfill.node');
  fs.rmSync(packed, { force: true });
  if (compile()) {
    fs.cpSync(path.join(root, ADDON), packed);
  } else {
    console.error('fastfill will use its Node engine, which writes the same bytes more slowly.');
  }
}

installTools();
execFileSync(process.execPath, [path.join(__dirname, 'bundle.js')], { stdio: ['ignore', 2, 2] });
provideAddon();
unlinkTemporaryClone();
