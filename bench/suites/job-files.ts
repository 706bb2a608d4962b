// Job files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { COMMAND, reading } from '../contenders';
import { type Contender, ROOT, type Suite } from '../suite';

const JOBS = 1000;
const JOB_BYTES = 10_000;

interface Job {
  path: string;
  size: number;
  count?: number;
  lineFile?: string;
}

/** The job file and its inputs are written while the command is built, before the clock starts. */
function running(jobs: Job[], ...flags: string[]): Contender {
  const command = (folder: string): string[] => {
    const home = `${folder}.jobs`;
    mkdirSync(home, { recursive: true });
    for (const { lineFile } of jobs) if (lineFile) writeFileSync(`${home}/${lineFile}`, lineFile);
    writeFileSync(`${home}/j.json`, JSON.stringify({ fastfill: 1, jobs }, undefined, 2));
    return [...COMMAND, '--load', `${home}/j.json`, '--root', folder, '--quiet'];
  };
  return {
    bytes: jobs.reduce((sum, { size, count = 1 }) => sum + size * count, 0),
    command: (folder) => [...command(folder), ...flags],
    verify: (folder) => [...command(folder), '--check'],
  };
}

function loading(contents: object[], ...flags: string[]): Contender {
  const jobs = Array.from({ length: JOBS }, (_, i) => ({
    path: `d${i % 10}/f${i}`,
    size: JOB_BYTES,
    ...contents[i % contents.length],
  }));
  return running(jobs, ...flags);
}

const PLAIN = [{ random: true }, { line: 'hello' }];
const MIXED = [...PLAIN, { type: 'png' }, { type: 'pdf' }, { type: 'csv' }];

const load: Suite = {
  title: 'A job file of 1,000 jobs of 10 KB',
  volume: 'ext4',
  volumeMiB: 256,
  contenders: {
    'making lines and random bytes': loading(PLAIN),
    'making those, PNG, PDF and CSV': loading(MIXED),
    'checking lines and random bytes': reading(loading(PLAIN), loading(PLAIN, '--check')),
    loadJobs: {
      ...loading(MIXED),
      leaves: 'nothing',
      command(folder) {
        loading(MIXED).command(folder);
        const script = 'require(process.argv[1]).loadJobs(process.argv[2])';
        return [process.execPath, '-e', script, ROOT, `${folder}.jobs/j.json`];
      },
    },
  },
  comparisons: [],
};

const setsOf = (length: number): Job[] =>
  Array.from({ length }, (_, i) => ({ path: `s${i}-{n}`, size: 100, count: 2, random: true }));
const withInputs = (length: number): Job[] =>
  Array.from({ length }, (_, i) => ({ path: `f${i}`, size: 100, lineFile: `line${i}` }));

/** At the same rate, the time grows with the number of jobs and no faster. */
const GROWING: Array<[name: string, jobs: number, contender: (count: number) => Contender]> = [
  ['making sets', 1000, (count) => running(setsOf(count))],
  [
    'checking sets',
    1000,
    (count) => reading(running(setsOf(count)), running(setsOf(count), '--check', '--all')),
  ],
  [
    'replacing jobs with inputs',
    400,
    (count) => ({ ...running(withInputs(count), '--force'), input: running(withInputs(count)) }),
  ],
];

const manyJobs: Suite = {
  title: 'Ten times as many jobs in one folder',
  volume: 'ext4',
  volumeMiB: 256,
  contenders: Object.fromEntries(
    GROWING.flatMap(([name, jobs, contenderOf]) =>
      [jobs, 10 * jobs].map((count) => [`${name}, ${count}`, contenderOf(count)]),
    ),
  ),
  comparisons: GROWING.map(([name, jobs]) => [`${name}, ${10 * jobs}`, `${name}, ${jobs}`]),
};

function refusing(bytes: number): Contender {
  const expectingRefusal = ['sh', '-c', '"$@" 2>/dev/null; test $? = 2', 'sh'];
  return {
    bytes,
    leaves: 'nothing',
    env: { NODE_OPTIONS: '--max-old-space-size=128' },
    command(file) {
      writeFileSync(file, '['.repeat(bytes));
      return [...expectingRefusal, ...COMMAND, '--load', file];
    },
  };
}

const brackets: Suite = {
  title: 'Refusing a job file of nested brackets, in a heap of 128 MB',
  contenders: { '1.6 MB': refusing(1.6e6), '16 MB': refusing(16e6) },
  comparisons: [],
};

export const JOB_FILES: Record<string, Suite> = { load, 'many-jobs': manyJobs, brackets };
