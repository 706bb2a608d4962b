// Builds dist/. Each entry is one file, because loading sixty takes as long as starting Node.
const { execFileSync } = require('node:child_process');
const { hash } = require('node:crypto');
const fs = require('node:fs');
const { builtinModules } = require('node:module');
const path = require('node:path');
const esbuild = require('esbuild');
const { version } = require('../package.json');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');
const modules = path.join(root, 'node_modules');
const BUNDLED = ['commander', 'fastest-levenshtein', 'iconv-lite', 'jsonc-parser', 'safer-buffer'];

// Without `require`, the bundles also run inside a project's ES bundle.
/** @type {esbuild.Plugin} */
const builtins = {
  name: 'builtins',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(node:)?(${builtinModules.join('|')})$`) }, (module) => {
      // commander loads this for subcommands. fastfill has none, and it would slow every start by a quarter.
      const isUnused =
        module.path === 'node:child_process' && module.importer.includes('commander');
      const namespace = module.kind === 'require-call' ? 'required' : 'builtin';
      return { path: isUnused ? 'unused' : module.path.replace('node:', ''), namespace };
    });
    build.onLoad({ filter: /./, namespace: 'required' }, ({ path: name }) => ({
      contents:
        name === 'unused' ? '' : `module.exports = process.getBuiltinModule('node:${name}');`,
    }));
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => {
      // One by one, so that those which are not used cost nothing at the start.
      const names = Object.keys(process.getBuiltinModule(name) ?? {}).filter((key) =>
        /^[a-z]\w*$/i.test(key),
      );
      const lines = names.map((key) => `export const ${key} = /* @__PURE__ */ get('${key}');`);
      const head = `const all = process.getBuiltinModule('node:${name}'), get = (key) => all[key];`;
      return { contents: [head, ...lines].join('\n') };
    });
  },
};

function copyBuildInputs() {
  fs.copyFileSync(path.join(root, 'binding.gyp'), path.join(dist, 'addon.gyp'));
  const headers = path.join(modules, 'node-addon-api');
  for (const name of fs
    .readdirSync(headers)
    .filter((file) => /\.h$|^(index\.js|package\.json|LICENSE.*)$/.test(file))) {
    fs.cpSync(path.join(headers, name), path.join(dist, 'node-addon-api', name));
  }
}

function copyLicences() {
  for (const name of BUNDLED) {
    const licence = fs.readdirSync(path.join(modules, name)).find((file) => /^LICENSE/.test(file));
    fs.copyFileSync(path.join(modules, name, `${licence}`), path.join(dist, `${name}.LICENSE`));
  }
}

/**
 * Writes the command's bundle, and the launcher that loads it with V8's saved code.
 * @param {esbuild.BuildOptions} common
 */
async function bundleCommand(common) {
  // Nobody bundles the command again, so it may keep its template literals. Minified, it is short
  // and ASCII, which loads faster.
  const options = { ...common, minify: true, lineLimit: 200, supported: {} };
  await esbuild.build({
    ...options,
    entryPoints: { cli: 'src/cli/main.ts' },
    // V8 saves code only for a script, so the module is wrapped as Node itself would wrap it.
    banner: { js: '(function (module, require, __dirname) {' },
    footer: { js: '})' },
  });
  const bundleHash = hash('sha256', fs.readFileSync(path.join(dist, 'cli.js')));
  await esbuild.build({
    ...options,
    entryPoints: { launch: 'src/cli/launch.ts' },
    define: { BUNDLE_HASH: JSON.stringify(bundleHash) },
  });
}

async function bundle() {
  fs.rmSync(dist, { recursive: true, force: true });
  const tsc = path.join(modules, 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '-p', root], { stdio: ['ignore', 2, 2] });
  /** @type {esbuild.BuildOptions} */
  const common = {
    absWorkingDir: root,
    outdir: dist,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    // No string may span lines: Rollup indents what it bundles, and would change the bytes.
    supported: { 'template-literal': false },
    external: ['./encodings.js', './json-parser.js'],
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    plugins: [builtins],
  };
  await esbuild.build({
    ...common,
    entryPoints: {
      index: 'src/index.ts',
      'render-worker': 'src/engine/node/render-worker.ts',
      encodings: 'iconv-lite',
      // Its main file loads the others in a way that a bundler cannot follow.
      'json-parser': 'jsonc-parser/lib/esm/main.js',
    },
  });
  await bundleCommand(common);
  const { jobFileSchema, manPage } = require(path.join(dist, 'launch.js')).loadCommand().cli;
  fs.writeFileSync(path.join(dist, 'fastfill.1'), manPage());
  // An editor knows no `exports`, so the schema must really be where its name says.
  const schema = JSON.stringify(jobFileSchema(), undefined, 2);
  fs.writeFileSync(path.join(root, 'job-file.schema.json'), `${schema}\n`);
  copyBuildInputs();
  copyLicences();
}

bundle().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
