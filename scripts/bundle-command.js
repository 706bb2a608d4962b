// Bundles the command as two files: dist/cli.js, which every run loads, and a second file with the
// optional code, which is loaded on first use. Reading and decoding code that a job never runs
// would otherwise take a tenth of a small job's time.
//
// The source needs no special imports for this. Where the core imports an optional module, the
// bundle gets a stand-in for each export, which loads the real one when it is first used.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const MAIN = 'src/cli/main.ts';
const OPTIONAL = [
  /^src\/catalog\/(rows|files|own-file|records|sentences)\//,
  /^src\/(check|job-file|percent|resume|engine\/node)\//,
  /^src\/preflight\/confinement\.ts$/,
  /^src\/cli\/(build-addon|check-again|completion|damage-summary|foreign-flags|manual|run-loaded|topics)\.ts$/,
];
/** Every run needs the options of every content, to parse its arguments. */
const ALWAYS_NEEDED = /^src\/catalog\/[\w-]+\/(index|options|file-types)\.ts$/;

/** A stand-in forwards calls and reads of properties, so it suits a function or an object. */
const DEFINE_STAND_IN = `
let optionalModules;
const standIn = (index, name) => {
  const real = () => (optionalModules ??= loadOptional(shared).default)[index][name];
  return new Proxy(() => {}, { get: (_, key) => real()[key], apply: (_, __, args) => real()(...args) });
};`;

/** @param {string} file */
function isOptional(file) {
  return OPTIONAL.some((pattern) => pattern.test(file)) && !ALWAYS_NEEDED.test(file);
}

/**
 * Lists the optional modules that the core imports, each with the names that it exports.
 * @param {esbuild.BuildOptions} options
 */
async function findEntrances(options) {
  const dryRun = { ...options, write: false, metafile: /** @type {true} */ (true) };
  const whole = await esbuild.build({ ...dryRun, entryPoints: [MAIN] });
  const imported = Object.entries(whole.metafile.inputs)
    .filter(([file]) => !isOptional(file))
    .flatMap(([, { imports }]) => imports.map((each) => each.path));
  const entryPoints = [...new Set(imported.filter(isOptional))];
  const apart = await esbuild.build({ ...dryRun, entryPoints, format: 'esm' });
  return Object.values(apart.metafile.outputs).map(({ entryPoint = '', exports }) => ({
    file: entryPoint,
    exports,
  }));
}

/**
 * Supplies the stand-ins, and a second entry point named `optional` that holds the real modules.
 * @param {string} root
 * @param {Awaited<ReturnType<typeof findEntrances>>} entrances
 * @returns {esbuild.Plugin}
 */
function standIns(root, entrances) {
  const relative = (/** @type {string} */ file) => path.relative(root, file).replaceAll('\\', '/');
  return {
    name: 'stand-ins',
    setup(build) {
      build.onResolve({ filter: /^optional$/ }, () => ({ path: 'optional', namespace: 'entry' }));
      build.onLoad({ filter: /./, namespace: 'entry' }, () => {
        const imports = entrances.map(({ file }, i) => `import * as m${i} from './${file}';`);
        const list = `export default [${entrances.map((_, i) => `m${i}`)}];`;
        return { contents: [...imports, list].join('\n'), resolveDir: root };
      });
      build.onResolve({ filter: /^\./, namespace: 'file' }, (request) => {
        const file = relative(`${path.join(request.resolveDir, request.path)}.ts`);
        const index = entrances.findIndex((entrance) => entrance.file === file);
        if (index < 0 || isOptional(relative(request.importer))) return undefined;
        return { path: String(index), namespace: 'stand-in' };
      });
      build.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path: index }) => {
        const lines = entrances[Number(index)].exports.map(
          (name) => `export const ${name} = /* @__PURE__ */ standIn(${index}, '${name}');`,
        );
        return { contents: lines.join('\n') };
      });
    },
  };
}

/**
 * Turns an ES module that esbuild wrote into an expression that gives its exports. V8's saved code
 * works only for scripts. The module's one import, that of the shared code, is read from `shared`.
 * @param {string} module
 */
function asExpression(module) {
  const body = module
    .replace(/^import\s*\{([^}]*)\}\s*from\s*"[^"]*";/, (_, names) => {
      return `const {${names.replace(/\s+as\s+/g, ':')}} = shared;`;
    })
    .replace(/export\s*\{([^}]*)\};\s*$/, (_, names) => {
      return `return {${names.replace(/([\w$]+)\s+as\s+([\w$]+)/g, '$2:$1')}};`;
    });
  return `(function() {\n${body}\n})()`;
}

/** @param {string} text */
function hashOf(text) {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/**
 * Writes both bundles and their launcher. Returns the exports of src/cli/main.ts.
 * @param {esbuild.BuildOptions & { absWorkingDir: string, outdir: string }} common
 * @returns {Promise<{ manPage(): string }>}
 */
async function bundleCommand(common) {
  const { absWorkingDir: root, outdir, plugins = [] } = common;
  // Nobody bundles the command again, so it may keep its template literals. Minified, it is short
  // and ASCII, which loads faster.
  const options = { ...common, minify: true, lineLimit: 200, supported: {} };
  const { outputFiles } = await esbuild.build({
    ...options,
    entryPoints: { main: MAIN, optional: 'optional' },
    format: 'esm',
    splitting: true,
    chunkNames: 'shared',
    write: false,
    plugins: [...plugins, standIns(root, await findEntrances(options))],
  });
  const code = Object.fromEntries(
    outputFiles.map((file) => [path.basename(file.path, '.js'), asExpression(file.text)]),
  );
  const core = `(function(require, __dirname, loadOptional) {"use strict";${DEFINE_STAND_IN}
const shared = ${code.shared};
return ${code.main};\n})`;
  const optional = `(function(require, __dirname, shared) {"use strict";
return ${code.optional};\n})`;

  // With the hash in its name, a job that runs during an upgrade cannot load another build's half.
  const hash = hashOf(core + optional);
  fs.writeFileSync(path.join(outdir, 'cli.js'), core);
  fs.writeFileSync(path.join(outdir, `optional-${hash}.js`), optional);
  await esbuild.build({
    ...options,
    entryPoints: { launch: 'src/cli/launch.ts' },
    define: { BUNDLE_HASH: JSON.stringify(hash) },
  });
  return require(path.join(outdir, 'launch.js')).loadCommand().cli;
}

module.exports = { bundleCommand };
