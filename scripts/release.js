// Makes the tarball with an addon for every system, in the current folder, and prints its name.
// It is put together in a scratch folder, so that the checkout stays as it is.
//   node scripts/release.js [system...]
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const manifest = require('../package.json');
const { buildAddon, SYSTEMS } = require('./toolchains');

const root = path.join(__dirname, '..');

/** @param {string} stage */
function copyPackage(stage) {
  const names = manifest.files.filter((name) => !name.startsWith('!') && name !== 'prebuilds');
  const notices = fs.readdirSync(root).filter((name) => /^(README|LICEN[CS]E)/.test(name));
  for (const name of [...names, ...notices]) {
    fs.cpSync(path.join(root, name), path.join(stage, name), { recursive: true });
  }
  // Without scripts, no package manager has anything to ask or to warn about.
  const published = { ...manifest, scripts: undefined, devDependencies: undefined };
  fs.writeFileSync(path.join(stage, 'package.json'), `${JSON.stringify(published, null, 2)}\n`);
}

/** @param {string[]} systems */
async function release(systems) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'fastfill-release-'));
  try {
    copyPackage(stage);
    for (const system of systems) {
      console.error(`Building ${system}`);
      await buildAddon(system, stage);
    }
    execFileSync('npm', ['pack', '--silent', stage], { stdio: 'inherit' });
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

const chosen = process.argv.slice(2);
release(chosen.length > 0 ? chosen : SYSTEMS).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
