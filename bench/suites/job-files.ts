// Job files, and going on with a job.
import { writeFileSync } from 'node:fs';
import { COMMAND, RANDOM, reading } from '../contenders';
import { type Contender, ROOT, type Suite } from '../suite';
import { tree } from './sets';

const FILES = 100_000;
const complete = tree(FILES, RANDOM);

const resume: Suite = {
  title: 'Going on with 100,000 files that are all complete',
  volume: 'ext4',
  volumeMiB: 1024,
  contenders: {
    '--resume': reading(complete, tree(FILES, RANDOM, '--resume')),
    find: reading(complete, {
      bytes: 0,
      command: (folder) => ['find', folder, '-type', 'f', '-fprintf', '/dev/null', '%s\n'],
    }),
  },
  comparisons: [['--resume', 'find']],
};

const JOBS = 1000;
const JOB_BYTES = 10_000;

/** The job file is written while the command is built, which is before the clock starts. */
function loading(contents: object[], ...flags: string[]): Contender {
  const jobs = Array.from({ length: JOBS }, (_, i) => ({
    path: `d${i % 10}/f${i}`,
    size: JOB_BYTES,
    ...contents[i % contents.length],
  }));
  const command = (folder: string): string[] => {
    const jobFile = `${folder}.json`;
    writeFileSync(jobFile, JSON.stringify({ fastfill: 1, jobs }, undefined, 2));
    return [...COMMAND, '--load', jobFile, '--root', folder, '--quiet', ...flags];
  };
  return { bytes: JOBS * JOB_BYTES, command, verify: (folder) => [...command(folder), '--check'] };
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
        return [process.execPath, '-e', script, ROOT, `${folder}.json`];
      },
    },
  },
  comparisons: [],
};

export const JOB_FILES: Record<string, Suite> = { resume, load };
