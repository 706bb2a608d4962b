// The manual's links lead somewhere, and its examples of warnings are true.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { test } from '../support/scratch';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

function anchorsOf(page) {
  const headings = textOf(page).match(/^#+ .*/gm);
  return headings.map((heading) =>
    heading
      .replace(/^#+ |[^\w -]/g, '')
      .replaceAll(' ', '-')
      .toLowerCase(),
  );
}

test('every link leads to a file and a heading that exist', () => {
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].map(([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(isBroken)).toEqual([]);
});

test('each example in the table of warnings gets one', async ({ dir }) => {
  const table = textOf('docs/cli.md').split('## Warnings')[1].split('\n## ')[0];
  const examples = [...table.matchAll(/^\| `(.*?)`/gm)].map(([, example]) => example);
  expect(examples.length).toBeGreaterThan(5);
  for (const example of examples) {
    const { stdout } = await dir.shell(`fastfill ${example} --strict --json`);
    expect(JSON.parse(stdout).error?.code, example).toBe('ERR_STRICT');
  }
});
