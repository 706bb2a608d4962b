// Builds dist/. Each entry is one file, because loading sixty takes as long as starting Node.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');
/** @param {string} name */
const folderOf = (name) => path.join(root, 'node_modules', name);

// commander loads child_process for subcommands. fastfill has none, and that would slow every
// start by a quarter.
/** @type {esbuild.Plugin} */
const withoutSubcommands = {
  name: 'without-subcommands',
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes(`${path.sep}commander${path.sep}`)
        ? { path: 'none', namespace: 'empty' }
        : undefined,
    );
    build.onLoad({ filter: /^none$/, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

function declareTypes() {
  const tsc = path.join(folderOf('typescript'), 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '-p', root], { stdio: ['ignore', 2, 2] });
}

async function bundle() {
  fs.rmSync(dist, { recursive: true, force: true });
  declareTypes();
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: {
      index: 'src/index.ts',
      launch: 'src/cli/launch.ts',
      cli: 'src/cli/main.ts',
      'painter-thread': 'src/engine/node/painter-thread.ts',
    },
    outdir: dist,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    // Without comments the bundles are ASCII, which loads faster. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    external: ['iconv-lite'],
    plugins: [withoutSubcommands],
  });
  fs.copyFileSync(
    path.join(folderOf('commander'), 'LICENSE'),
    path.join(dist, 'commander.LICENSE'),
  );
}

bundle().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
