// npm run bench -- [--dir FOLDER] [--rounds N] [--json FILE] [all | suite...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { stopOnSignals } from './execute';
import { describeMachine } from './machine';
import { measure } from './measure';
import { peerVersions, withoutAbsentPeers } from './peer-programs';
import { type Result, type Round, summarise, tablesOf } from './report';
import type { Suite } from './suite';
import { BUILDS } from './suites/builds';
import { CHECKS } from './suites/checks';
import { CONTENTS } from './suites/contents';
import { FILES } from './suites/files';
import { IN_MEMORY } from './suites/in-memory';
import { JOB_FILES } from './suites/job-files';
import { OTHER_JOBS } from './suites/other-jobs';
import { REPLACING } from './suites/replacing';
import { RESUMING } from './suites/resuming';
import { SETS } from './suites/sets';
import { SLOW_STORAGE } from './suites/slow-storage';
import { TUNING } from './suites/tuning';

const SUITES: Record<string, Suite> = {
  ...FILES,
  ...CONTENTS,
  ...IN_MEMORY,
  ...SETS,
  ...REPLACING,
  ...SLOW_STORAGE,
  ...CHECKS,
  ...JOB_FILES,
  ...RESUMING,
  ...OTHER_JOBS,
  ...TUNING,
  ...BUILDS,
};
const USUAL = process.platform === 'linux' ? ['quick', 'start'] : ['portable'];

function chooseSuites(names: string[]): string[] {
  if (names.includes('all')) return Object.keys(SUITES).filter((name) => !(name in BUILDS));
  const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown)
    throw new Error(`There is no suite ${unknown}. Choose from: ${Object.keys(SUITES).join(' ')}`);
  return names.length === 0 ? USUAL : names;
}

function shuffled<T>(items: T[]): T[] {
  const ranked = items.map((item) => ({ item, rank: Math.random() }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

async function runSuite(
  name: string,
  suite: Suite,
  folder: string,
  count: number,
): Promise<Result> {
  const entries = Object.entries(suite.contenders);
  const rounds: Round[] = [];
  for (let number = 0; number < count; number++) {
    const round: Round = {};
    for (const [label, contender] of shuffled(entries)) {
      process.stderr.write(`${name}, round ${number + 1} of ${count}: ${label} ...`);
      round[label] = await measure(contender, folder, suite);
      process.stderr.write(` ${round[label].seconds.toPrecision(3)} s\n`);
    }
    rounds.push(round);
  }
  return summarise(suite, rounds);
}

async function main(): Promise<void> {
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
  const chosen = chooseSuites(positionals).map((name) => ({
    name,
    suite: withoutAbsentPeers(SUITES[name], (line) => console.log(`${name}: ${line}`)),
  }));
  const suites: Record<string, Result> = {};
  const results = {
    date: new Date().toISOString().slice(0, 10),
    machine: { ...describeMachine(values.dir), peers: peerVersions() },
    suites,
  };
  console.log(results.machine);

  stopOnSignals();
  const folder = mkdtempSync(resolve(values.dir, 'fastfill-bench-'));
  try {
    for (const { name, suite } of chosen) {
      suites[name] = await runSuite(name, suite, folder, rounds);
      console.log(`\n${tablesOf(suites[name])}`);
      writeFileSync(values.json, `${JSON.stringify(results, null, 1)}\n`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

main().catch((error: Error) => {
  console.error(`\n${error.message}`);
  process.exitCode = 1;
});
