// Builds dist/ in a checkout, or in the clone that npm makes to install from git.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

// Under `npm install -g`, npm 11 and earlier leave out a clone's development dependencies.
if (!fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) {
  const options = [
    '--global=false',
    '--prefix=.',
    '--ignore-scripts',
    '--include=dev',
    '--no-save',
  ];
  execFileSync(process.execPath, [`${process.env.npm_execpath}`, 'install', ...options], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}
require('./bundle');
