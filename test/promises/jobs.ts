// Turns a drawn job into a command line, and into the files that it must make. Their bytes come
// from the plain reference, and never from the product.
import { lane } from '../support/reference';
import { treeFolders } from '../support/sets';

export const JOB_FILE = 'job.json';
/** Every job writes below this folder. It is missing at first, unless there are old files. */
export const FOLDER = 'd';
const FANOUT = 5;
const SLOWED_SECONDS = 0.25;

function bytesOf(content, seed, size) {
  if (content === 'random') return lane(seed, 0, size);
  return content === 'line' ? Buffer.alloc(size, `${seed}\n`) : Buffer.alloc(size);
}

function contentOptions(content, seed) {
  if (content === 'random') return { random: true, seed };
  return content === 'line' ? { line: seed } : { [content]: true };
}

function numbered(stem, count, isTree) {
  const folders = isTree ? treeFolders(count, FANOUT) : [];
  return Array.from({ length: count }, (_, index) => {
    const name = stem + `${index + 1}`.padStart(`${count}`.length, '0');
    return [FOLDER, folders[index], name].filter(Boolean).join('/');
  });
}

/** Returns the job's pattern, its options that decide names and bytes, and all of its files. */
function layOut({ shape, count, size, content }, stem, seed) {
  const options = { size, ...contentOptions(content, seed) };
  if (count === 1) {
    const path = `${FOLDER}/${stem}`;
    return { path, options, files: [{ name: path, bytes: bytesOf(content, seed, size) }] };
  }
  const isTree = shape === 'tree' || shape === 'share';
  const path = `${FOLDER}/${isTree ? '{dir}/' : ''}${stem}{n}`;
  const names = numbered(stem, count, isTree);
  if (shape === 'pieces') {
    const whole = bytesOf(content, seed, size * count);
    const files = names.map((name, i) => ({
      name,
      bytes: whole.subarray(i * size).slice(0, size),
    }));
    return { path, options: { ...options, size: size * count, split: size }, files };
  }
  const seedOf = (index) => (content === 'random' ? `${seed}/${index + 1}` : seed);
  const files = names.map((name, i) => ({ name, bytes: bytesOf(content, seedOf(i), size) }));
  return { path, options: { ...options, count, ...(isTree && { fanout: FANOUT }) }, files };
}

function flagsOf(options) {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === true) return [`--${name}`];
    return value === false || value === undefined ? [] : [`--${name}`, `${value}`];
  });
}

/** Returns what the name of a job's file holds at first, if anything. */
function oldBytesOf({ bytes }, index, { old, shape, keeps }) {
  if (old === 'none' || (old === 'some' && index % 3 > 0)) return undefined;
  // A part never shortens a file.
  if (shape === 'part') return Buffer.alloc(bytes.length >> 1, 'old');
  if (keeps === 'resume' || (keeps === 'repair' && index % 4 === 1)) return bytes;
  // Every other old file has the right length, so that advice to --resume would be found out.
  return Buffer.alloc(bytes.length + (index % 2) * 7, 'old');
}

/**
 * `commands` holds the arguments of each command that the job takes. Only a file in parts takes
 * more than one. `stem` and `seed` tell the job from another in the same folder.
 */
export function planJob(job, stem = 'f', seed = '7') {
  const { path, options, files: all } = layOut(job, stem, seed);
  const { size, ...shaping } = options;
  const files = job.shape === 'share' ? all.slice(Math.floor(all.length / 3)) : all;
  const bytes = files.reduce((sum, file) => sum + file.bytes.length, 0);
  const running = flagsOf({
    engine: job.engine,
    force: (job.old !== 'none' && !job.keeps) || job.shape === 'part',
    resume: job.keeps === 'resume',
    repair: job.keeps === 'repair',
    'in-place': job.inPlace,
    sync: job.sync,
    rate: job.isSlowed && bytes > 0 && Math.ceil(bytes / SLOWED_SECONDS),
    save: job.saves && JOB_FILE,
  });
  const typed = [path, `${size}`, ...flagsOf(shaping), '--parents', ...running];
  const withOld = files.map((file, index) => ({ ...file, old: oldBytesOf(file, index, job) }));
  const planned = { path, bytes, files: withOld, commands: [typed] };
  if (job.shape === 'part' || job.shape === 'share') {
    const parts = job.shape === 'part' ? ['1/2', '2/2'] : ['2/3', '3/3'];
    return { ...planned, commands: parts.map((part) => [...typed, '--part', part]) };
  }
  if (job.shape !== 'job file') return planned;
  const jobFile = JSON.stringify({ fastfill: 1, jobs: [{ path, ...options }] });
  return { ...planned, jobFile, commands: [['--load', JOB_FILE, ...running]] };
}
