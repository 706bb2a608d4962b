// Builds addons into prebuilds/, for the tarball.
//   node scripts/prebuild.js [--strict] [--host | system...]
// The default is every system. --strict makes warnings errors.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const build = require('../native/build.json');
const { compile } = require('./compile');
const { link, runTool, toolchains } = require('./toolchains');

const root = path.join(__dirname, '..');
const host = `${process.platform}-${process.arch}`;
/** @param {string} system */
const outputOf = (system) => path.join(root, 'prebuilds', system, 'fastfill.node');

/** @param {string} system */
async function crossBuild(system, strict = false) {
  const toolchain = toolchains[system];
  if (!toolchain) throw new Error(`There is no ${system}. Choose from ${Object.keys(toolchains)}.`);
  const headers = require('node-api-headers');
  const includes = [headers.include_dir, path.dirname(require.resolve('node-addon-api'))];
  const linkFlags = ['-shared', '-s'];
  if (system.startsWith('win32')) {
    const imports = path.join(root, 'build-cmake', 'libnode_api.a');
    fs.mkdirSync(path.dirname(imports), { recursive: true });
    await runTool(toolchain, 'x86_64-w64-mingw32-dlltool', [
      '-d',
      headers.def_paths.node_api_def,
      '-l',
      imports,
    ]);
    linkFlags.push(imports);
  }
  await link(toolchain, {
    sources: [...build.binding, ...build.core, ...toolchain.sources],
    output: outputOf(system),
    compileFlags: [
      ...includes.flatMap((folder) => ['-isystem', folder]),
      ...(strict ? ['-Werror'] : []),
    ],
    linkFlags,
  });
}

function copyLocalBuild() {
  if (!compile()) throw new Error('The addon did not compile.');
  fs.mkdirSync(path.dirname(outputOf(host)), { recursive: true });
  fs.copyFileSync(path.join(root, 'build', 'Release', 'fastfill.node'), outputOf(host));
}

async function main() {
  const { values, positionals } = parseArgs({
    options: { host: { type: 'boolean' }, strict: { type: 'boolean' } },
    allowPositionals: true,
  });
  if (!values.host) {
    const systems = positionals.length > 0 ? positionals : Object.keys(toolchains);
    for (const system of systems) await crossBuild(system, values.strict);
  } else if (process.platform === 'linux' && toolchains[host]) {
    await crossBuild(host, values.strict);
  } else if (['linux', 'win32'].includes(process.platform)) {
    copyLocalBuild();
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
