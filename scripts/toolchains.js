// The compilers that build for each supported system from Linux, by their Debian names.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');
const build = require('../native/build.json');

const root = path.join(__dirname, '..');
const WARNINGS = ['-Wall', '-Wextra', '-Wshadow', '-Wconversion', '-Wno-sign-conversion'];

/**
 * @typedef {Record<'compiler' | 'debianPackage', string> & Record<'sources' | 'compileFlags' | 'linkFlags', string[]>} Toolchain
 */

// Linux servers differ more in their C++ library than in their C library.
/** @type {(compiler: string, debianPackage: string) => Toolchain} */
const linux = (compiler, debianPackage) => ({
  compiler,
  debianPackage,
  sources: build.linux,
  compileFlags: ['-fPIC', '-fvisibility=hidden'],
  linkFlags: ['-pthread', '-static-libstdc++', '-Wl,--exclude-libs,ALL'],
});
/** @type {(arch: string, triple: string, debianPackage: string) => Toolchain} */
const linuxFor = (arch, triple, debianPackage) =>
  process.arch === arch ? linux('g++', 'g++') : linux(`${triple}-g++`, debianPackage);

/** @type {Record<string, Toolchain>} */
const toolchains = {
  'linux-x64': linuxFor('x64', 'x86_64-linux-gnu', 'g++-x86-64-linux-gnu'),
  'linux-arm64': linuxFor('arm64', 'aarch64-linux-gnu', 'g++-aarch64-linux-gnu'),
  'win32-x64': {
    compiler: 'x86_64-w64-mingw32-g++-posix',
    debianPackage: 'g++-mingw-w64-x86-64-posix',
    sources: build.windows,
    // MinGW does not align the stack for AVX registers, so aligned moves to it would crash.
    compileFlags: ['-Wa,-muse-unaligned-vector-move'],
    linkFlags: ['-static'],
  },
};

/** @param {Toolchain} toolchain @param {string} command @param {string[]} args */
async function runTool(toolchain, command, args) {
  try {
    process.stderr.write((await promisify(execFile)(command, args, { cwd: root })).stderr);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'ENOENT') throw error;
    throw new Error(`${command} is missing. On Debian: apt-get install ${toolchain.debianPackage}`);
  }
}

/**
 * Compiles on every core, and links. Paths are relative to the project.
 * @param {Toolchain} toolchain
 * @param {{ sources: string[], output: string, compileFlags?: string[], linkFlags?: string[] }} job
 */
async function link(toolchain, { sources, output, compileFlags = [], linkFlags = [] }) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'fastfill-objects-'));
  const objects = sources.map((_, index) => path.join(scratch, `${index}.o`));
  const flags = ['-std=c++17', '-O3', '-ffunction-sections', '-fdata-sections', ...WARNINGS];
  flags.push(
    ...build.defines.map((define) => `-D${define}`),
    ...toolchain.compileFlags,
    ...compileFlags,
  );
  const queue = sources.entries();
  const compileQueue = async () => {
    for (const [index, source] of queue) {
      await runTool(toolchain, toolchain.compiler, [...flags, '-c', source, '-o', objects[index]]);
    }
  };
  try {
    await Promise.all(Array.from({ length: os.availableParallelism() }, compileQueue));
    fs.mkdirSync(path.dirname(path.resolve(root, output)), { recursive: true });
    const args = [
      ...objects,
      '-o',
      output,
      '-Wl,--gc-sections',
      ...toolchain.linkFlags,
      ...linkFlags,
    ];
    await runTool(toolchain, toolchain.compiler, args);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

module.exports = { link, runTool, toolchains, WARNINGS };
