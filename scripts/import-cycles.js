// Fails if folders of src/ import each other in a circle, even by types. Biome finds only circles of
// files. Without either kind, there is an order in which the code can be read.
const fs = require('node:fs');
const path = require('node:path');

const SOURCE = process.argv[2] ?? path.join(__dirname, '..', 'src');
const RELATIVE_IMPORT = /(?:from |import ?\(?)'(\.[^']*)'/g;

/**
 * For each file or folder, the entries of the same folder that it imports, each with an example.
 * @type {Map<string, Map<string, string>>}
 */
const imports = new Map();

/** @param {string} file @param {string} imported */
function addImport(file, imported) {
  const [from, to] = [file.split(path.sep), imported.split(path.sep)];
  const depth = from.findIndex((step, i) => step !== to[i]) + 1;
  const [importer, sibling] = [from, to].map((steps) => steps.slice(0, depth).join('/'));
  const known = imports.get(importer) ?? new Map();
  imports.set(importer, known.set(sibling, `${file} imports ${imported}`));
}

/**
 * Returns the imports that lead from one entry to another, if there are any.
 * @param {string} start @param {string} goal @param {Set<string>} visited
 * @returns {string[] | undefined}
 */
function findRoute(start, goal, visited = new Set()) {
  if (visited.has(start)) return undefined;
  visited.add(start);
  for (const [next, example] of imports.get(start) ?? []) {
    const rest = next === goal ? [] : findRoute(next, goal, visited);
    if (rest) return [example, ...rest];
  }
  return undefined;
}

const files = fs.readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
for (const file of files.filter((name) => name.endsWith('.ts'))) {
  const text = fs.readFileSync(path.join(SOURCE, file), 'utf8');
  for (const [, name] of text.matchAll(RELATIVE_IMPORT)) {
    const stem = path.join(path.dirname(file), name);
    addImport(file, files.includes(`${stem}.ts`) ? `${stem}.ts` : path.join(stem, 'index.ts'));
  }
}
const circle = [...imports.keys()].map((entry) => findRoute(entry, entry)).find(Boolean);
if (circle) {
  console.error(`These imports lead in a circle:\n  ${circle.join('\n  ')}`);
  process.exitCode = 1;
}
