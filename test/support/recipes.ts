import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './product';

/** The first block of code under a heading of a page in docs/. */
export function recipeIn(page, heading) {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  return text.split(`## ${heading}\n`)[1].split(/```\w*\n/)[1];
}
