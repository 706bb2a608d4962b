// npm run bench -- [--dir FOLDER] [--rounds N] [--json FILE] [all | suite...]
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { describeMachine, onVolume } = require('./machine');
const { measure } = require('./measure');
const { summarise, tablesOf } = require('./report');

const { portable, ...otherJobs } = require('./suites/other-jobs');
const usual = { ...require('./suites/files'), ...otherJobs };
const suites = { ...usual, ...require('./suites/tuning'), portable };

function chooseSuites(names) {
  if (names.length === 0) return process.platform === 'linux' ? Object.keys(usual) : ['portable'];
  if (names.includes('all')) return Object.keys(suites);
  const unknown = names.find((name) => !Object.hasOwn(suites, name));
  if (unknown)
    throw new Error(`There is no suite ${unknown}. Choose from: ${Object.keys(suites).join(' ')}`);
  return names;
}

function runSuite(suite, folder, count) {
  const entries = Object.entries(suite.contenders);
  const rounds = Array.from({ length: count }, (_, round) => {
    // Each round starts elsewhere, and every other one runs backwards: no contender always follows the same one.
    const first = round % entries.length;
    const order = [...entries.slice(first), ...entries.slice(0, first)];
    if (round % 2 === 1) order.reverse();
    return Object.fromEntries(
      order.map(([name, contender]) => [name, measure(contender, folder, suite.isBrief)]),
    );
  });
  return summarise(suite, rounds);
}

function main() {
  const { values, positionals } = parseArgs({
    options: {
      dir: { type: 'string', default: '.' },
      rounds: { type: 'string', default: '3' },
      json: { type: 'string', default: 'bench-results.json' },
    },
    allowPositionals: true,
  });
  const rounds = Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1)
    throw new Error('--rounds takes a whole number from 1.');
  const names = chooseSuites(positionals);
  const results = {
    date: new Date().toISOString().slice(0, 10),
    machine: describeMachine(values.dir),
    suites: {},
  };
  console.log(results.machine);

  // Ctrl-C then ends only the contender, whose failure leads through the clean-up below.
  process.on('SIGINT', () => {});
  const folder = fs.mkdtempSync(path.resolve(values.dir, 'fastfill-bench-'));
  try {
    for (const name of names) {
      const suite = suites[name];
      const runIn = (place) => runSuite(suite, place, rounds);
      results.suites[name] = suite.volume ? onVolume(suite.volume, folder, runIn) : runIn(folder);
      console.log(`\n${tablesOf(results.suites[name])}`);
      fs.writeFileSync(values.json, `${JSON.stringify(results, null, 1)}\n`);
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

try {
  main();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
