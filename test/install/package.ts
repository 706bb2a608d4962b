// The package as a user gets it: from a copy of the source, outside the checkout.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { must, ROOT } from '../support/product';

// Without what `npm run` adds, which would lend the checkout's settings and tools.
export const asUser = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(?!config_(registry|cache|userconfig|\w*proxy))/.test(name))
    .map((name) => [name, undefined]),
);
asUser.PATH = process.env.PATH.replace(/[^:]*node_modules[^:]*:/g, '');
export const npm = (cwd, args, env) => must('npm', args, { cwd, env: { ...asUser, ...env } });

const TOOLS = { pnpm: 'pnpm@10', yarn1: 'yarn@1', yarn4: '@yarnpkg/cli-dist@4', bun: 'bun@1' };

async function buildTarball(source) {
  return join(source, (await npm(source, ['run', '--silent', 'release'])).trim());
}

async function release(source) {
  const path = process.env.FASTFILL_TARBALL ?? (await buildTarball(source));
  const listing = await must('tar', ['--list', '--file', path]);
  return {
    path,
    files: listing
      .trim()
      .replace(/^package\//gm, '')
      .split('\n'),
  };
}

/** The global set-up of these tests. */
export default async function setUp({ provide }) {
  const home = mkdtempSync('/var/tmp/fastfill-source-');
  await must('chmod', ['755', home]);
  const source = join(home, 'source');
  const listing = await must('git', ['ls-files', '-co', '--exclude-standard'], { cwd: ROOT });
  for (const name of listing.trim().split('\n')) cpSync(join(ROOT, name), join(source, name));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Source']]) {
    await must('git', args, { cwd: source });
  }
  await npm(source, ['ci', '--ignore-scripts']);
  const managers = {};
  for (const [name, spec] of Object.entries(TOOLS)) {
    mkdirSync(join(home, name));
    writeFileSync(join(home, name, 'package.json'), '{}');
    await npm(join(home, name), ['install', spec]);
    managers[name] = join(home, name, 'node_modules', '.bin', name.replace(/\d/, ''));
  }
  const tarball = await release(source);
  const hashes = join(home, 'hashes.mjs');
  const bundling = ['--bundle', '--platform=node', '--format=esm', '--external:fastfill'];
  await must('npx', ['esbuild', 'test/tarball/hashes.ts', ...bundling, `--outfile=${hashes}`], {
    cwd: source,
  });
  const { version } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  provide('package', { source, tarball, hashes, managers, version });
  return () => rmSync(home, { recursive: true });
}

export async function install(dir, args, env) {
  dir.write('package.json', '{ "name": "host", "version": "9.9.9" }');
  await npm(dir.folder, ['install', ...args], env);
}
