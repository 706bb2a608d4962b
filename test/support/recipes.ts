import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './product';

/** A block of code under a heading of a page in docs/. */
export function recipeIn(page, heading, index = 0) {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  return text.split(`## ${heading}\n`)[1].split(/```\w*\n/)[1 + 2 * index];
}

/** Runs a JavaScript recipe of docs/recipes.md, as in a project that has installed its imports. */
export function runRecipe(dir, heading, { env = {}, edit = (source) => source } = {}) {
  if (!existsSync(dir.path('node_modules'))) {
    mkdirSync(dir.path('node_modules'));
    symlinkSync(ROOT, dir.path('node_modules/fastfill'));
    symlinkSync(join(ROOT, 'node_modules/@aws-sdk'), dir.path('node_modules/@aws-sdk'));
  }
  const script = dir.write(`${heading}.mjs`, edit(recipeIn('recipes.md', heading)));
  return dir.run(process.execPath, [script], { env: { TMPDIR: dir.folder, ...env } });
}
