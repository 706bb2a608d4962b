// Builds for every supported system from Linux, with one cross compiler: zig's clang.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');
const build = require('../native/build.json');
const { needCondaPackage } = require('./conda');

const root = path.join(__dirname, '..');
const WARNINGS = ['-Wall', '-Wextra', '-Wshadow', '-Wconversion', '-Wno-sign-conversion'];

/** From a folder in prebuilds/ to zig's name for its system. */
const TARGETS = new Map([
  ['linux-x64', 'x86_64-linux-gnu.2.28'],
  ['linux-arm64', 'aarch64-linux-gnu.2.28'],
  ['linuxmusl-x64', 'x86_64-linux-musl'],
  ['linuxmusl-arm64', 'aarch64-linux-musl'],
  ['win32-x64', 'x86_64-windows-gnu'],
  ['win32-arm64', 'aarch64-windows-gnu'],
]);

/** Shows the output only of a failure. @param {string[]} args */
async function zig(args) {
  const program = process.env.ZIG ?? path.join(needCondaPackage('zig'), 'bin', 'zig');
  await promisify(execFile)(program, args, { cwd: root, maxBuffer: 64 << 20 });
}

/** @param {string} system */
function targetFlags(system) {
  const target = TARGETS.get(system);
  if (!target)
    throw new Error(`There is no ${system}. Choose from ${[...TARGETS.keys()].join(', ')}.`);
  return ['-target', target, '-O3'];
}

/** @param {string} system */
function compileFlags(system) {
  const flags = [
    '-std=c++17',
    '-g0',
    '-ffunction-sections',
    '-fdata-sections',
    '-Werror',
    ...WARNINGS,
  ];
  // zig's own C++ headers trip this one.
  flags.push('-Wno-nullability-completeness');
  if (system.startsWith('linux')) flags.push('-fPIC', '-fvisibility=hidden');
  // Lets single functions use 512-bit registers. It turns no instruction on elsewhere.
  if (system.endsWith('x64')) flags.push('-mcpu=baseline+evex512');
  return [...targetFlags(system), ...flags, ...build.defines.map((define) => `-D${define}`)];
}

/**
 * Compiles on every core, and links a shared library. Sources are relative to the project.
 * @param {string} system
 * @param {{ sources: string[], output: string, includes?: string[], defines?: string[] }} job
 */
async function buildLibrary(system, { sources, output, includes = [], defines = [] }) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'fastfill-objects-'));
  const inputs = sources.map((_, index) => path.join(scratch, `${index}.o`));
  const flags = [
    ...compileFlags(system),
    ...includes.flatMap((folder) => ['-isystem', folder]),
    ...defines.map((define) => `-D${define}`),
  ];
  const queue = sources.entries();
  const compileFromQueue = async () => {
    for (const [index, source] of queue)
      await zig(['c++', ...flags, '-c', source, '-o', inputs[index]]);
  };
  try {
    await Promise.all(Array.from({ length: os.availableParallelism() }, compileFromQueue));
    // In the scratch folder, since the linker leaves other files beside a Windows library.
    const linked = path.join(scratch, path.basename(output));
    await zig([
      'c++',
      ...targetFlags(system),
      '-shared',
      '-s',
      '-Wl,--gc-sections',
      ...inputs,
      '-o',
      linked,
    ]);
    fs.cpSync(linked, output);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** What native/binding/windows_host.cc needs, to bind the addon to any host. */
function windowsHostDefines() {
  const { js_native_api_symbols, node_api_symbols } = require('node-api-headers').symbols.v8;
  const entries = [...js_native_api_symbols, ...node_api_symbols].map((name) => `EACH(${name})`);
  return ['NAPI_EXTERN=__declspec(dllimport)', `NODE_API_FUNCTIONS(EACH)=${entries.join(' ')}`];
}

/**
 * Builds `folder`/prebuilds/`system`/fastfill.node.
 * @param {string} system
 * @param {string} folder
 */
function buildAddon(system, folder) {
  const headers = require('node-api-headers');
  const isWindows = system.startsWith('win32');
  const ownSources = isWindows ? [...build.windows, 'native/binding/windows_host.cc'] : build.linux;
  return buildLibrary(system, {
    sources: [...build.binding, ...build.core, ...ownSources],
    output: path.join(folder, 'prebuilds', system, 'fastfill.node'),
    includes: [headers.include_dir, path.dirname(require.resolve('node-addon-api'))],
    defines: isWindows ? windowsHostDefines() : [],
  });
}

module.exports = { buildAddon, buildLibrary, SYSTEMS: [...TARGETS.keys()], WARNINGS };
