// The manual is short and has no history, its links lead somewhere, and its figures are the run's.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { test } from '../support/scratch';

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);
const PAGES = ['README.md', 'CONTRIBUTING.md', ...pagesIn('docs'), ...pagesIn('docs/internals')];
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

test("the user's manual has under 12,500 words", () => {
  expect(pagesIn('docs').map(textOf).join('').match(/\S+/g).length).toBeLessThan(12_500);
});

test('no page names a commit, an earlier release or a second host', () => {
  const history =
    /\b(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{7}\b|earl(y|ier) release|(second|another) host/i;
  expect(PAGES.flatMap((page) => history.exec(textOf(page))?.[0] ?? [])).toEqual([]);
});

test("the chart, the tables and the README have the run's figures", () => {
  const { suites } = JSON.parse(textOf('bench/results/linux-x64.json'));
  const isRounded = (shown, exact) => Math.abs(Number(shown) / exact - 1) < 0.05;
  const ratios = Object.values(suites).flatMap(({ comparisons }) =>
    comparisons.map((c) => c.ratio),
  );
  const manual = textOf('docs/performance.md');
  const rows = [...manual.matchAll(/\| ([\d.]+) \(([\d.]+)–([\d.]+)\) +\|$/gm)];
  const isMeasured = ([, ...shown]) =>
    ratios.some(({ median, least, most }) =>
      [median, least, most].every((x, i) => isRounded(shown[i], x)),
    );
  expect([rows.length > 20, rows.filter((row) => !isMeasured(row)).map(String)]).toEqual([
    true,
    [],
  ]);

  const bars = [...textOf('docs/speed.svg').matchAll(/"end">(.*?)<.*?>([\d.]+) GB\/s/gs)];
  const rateOf = (name) => {
    const { bytes, seconds } = suites.main.contenders.find((each) => each.name === name);
    return bytes / 1e9 / seconds.median;
  };
  expect(bars.map(([, name, rate]) => isRounded(rate, rateOf(name)))).toEqual(Array(10).fill(true));

  const headlines = [...textOf('README.md').matchAll(/\| ([\d.]+ s) +\|.*\| ([\d.]+) +\|$/gm)];
  const isInManual = ([, time, ratio]) =>
    manual.includes(`| ${time} `) && manual.includes(`| ${ratio} (`);
  expect(headlines.map(isInManual)).toEqual(Array(4).fill(true));
});
