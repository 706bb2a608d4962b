// Runs every linter, and fails if any objects. C++ warnings are errors in the builds that the
// core, Wine and install tests make.
const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');
const { needCondaPackage } = require('./conda');

const cwd = path.join(__dirname, '..');
const listing = ['ls-files', '--cached', '--others', '--exclude-standard', '*.cc', '*.h'];
const cppFiles = execFileSync('git', listing, { cwd, encoding: 'utf8' }).trim().split('\n');

for (const [command, ...args] of [
  ['biome', 'check', '--error-on-warnings'],
  [process.execPath, 'scripts/unique-exports.js'],
  [process.execPath, 'scripts/import-cycles.js'],
  ['tsc', '--noEmit', '--emitDeclarationOnly', 'false'],
  ['tsc', '-p', 'tsconfig.tools.json'],
  [path.join(needCondaPackage('actionlint'), 'bin', 'actionlint')],
  ['clang-format', '--dry-run', '-Werror', ...cppFiles],
  [
    'g++',
    '-fsyntax-only',
    '-Wall',
    '-Wextra',
    '-Werror',
    'test/support/faults.cc',
    ...cppFiles.filter((file) => file.startsWith('bench/')),
  ],
]) {
  const { status, error } = spawnSync(command, args, { cwd, stdio: 'inherit' });
  if (error) console.error(`${command} did not start: ${error.message}`);
  if (status !== 0) process.exitCode = 1;
}
