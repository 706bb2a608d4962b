// Uses an addon that loads, else compiles one, else leaves the work to the Node engine. Nothing
// here may fail the install.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { compile } = require('./compile');

const root = path.join(__dirname, '..');
/** @type {(code: string, argument: string) => boolean} */
const inOwnProcess = (code, argument) =>
  spawnSync(process.execPath, ['-e', code, argument], { stdio: 'ignore' }).status === 0;

// In another process, since a damaged library can crash the one that loads it.
/** @param {string} folder */
function loads(folder) {
  const file = path.join(root, folder, 'fastfill.node');
  return fs.existsSync(file) && inOwnProcess('require(process.argv[1])', file);
}

function provideAddon() {
  if (loads('build/Release') || loads(`prebuilds/${process.platform}-${process.arch}`)) return;
  if (['linux', 'win32'].includes(process.platform) && compile()) return;
  console.error(
    'fastfill has no native addon here, and will use its Node engine. See fastfill --info.',
  );
}

// For `npm install -g git+...`, npm 11 and earlier link the global package to their temporary clone,
// install through that link, and then delete the clone (npm/cli#8440). That also loses the
// dependencies that npm has unpacked by then, which is why package.json bundles them.
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix ?? process.env.npm_config_prefix;
  if (process.env.npm_config_global !== 'true' || !prefix) return;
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

// npm sets this in a git clone that it is about to pack. The real install follows.
const steps = process.env._PACOTE_NO_PREPARE_ ? [unlinkTemporaryClone] : [provideAddon];
for (const step of steps) {
  try {
    step();
  } catch (error) {
    console.error(`fastfill skipped ${step.name}: ${error}`);
  }
}
