// Finds the limits that ulimit and control groups set for this process.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { builtin } from './builtin';
import { attempt } from './fs';

/** Reads a file in /proc or /sys. The result is empty if that fails, or if this is not Linux. */
function read(path: string): string {
  if (process.platform !== 'linux') return '';
  return attempt(() => readFileSync(path, 'latin1')) ?? '';
}

function selfAndParents(group: string): string[] {
  return group === '/' ? [group] : [group, ...selfAndParents(dirname(group))];
}

/** Returns a soft limit of ulimit in bytes, or Infinity if there is none. */
export function processLimit(name: 'file size' | 'address space' | 'data size'): number {
  const limit = new RegExp(`^Max ${name} +(\\d+)`, 'm').exec(read('/proc/self/limits'));
  return limit ? Number(limit[1]) : Infinity;
}

/**
 * Returns the lowest limit of this process's control group and of all groups above it. `limitsOf`
 * reads one group's folder. A number that is not above 0 means no limit.
 */
function lowestLimit(
  controller: 'memory' | 'cpu',
  limitsOf: (folder: string, isUnified: boolean) => number[],
): number {
  let least = Infinity;
  for (const [, controllers, own] of read('/proc/self/cgroup').matchAll(/^\d+:(.*?):(\/.*)$/gm)) {
    const isUnified = controllers === '';
    if (!isUnified && !controllers.split(',').includes(controller)) continue;
    const root = isUnified ? '/sys/fs/cgroup' : `/sys/fs/cgroup/${controller}`;
    const limits = selfAndParents(own).flatMap((group) => limitsOf(`${root}${group}`, isUnified));
    least = Math.min(least, ...limits.filter((limit) => limit > 0));
  }
  return least;
}

function memoryLimitsOf(folder: string, isUnified: boolean): number[] {
  const files = isUnified ? ['memory.max', 'memory.high'] : ['memory.limit_in_bytes'];
  return files.map((file) => Number(read(`${folder}/${file}`)));
}

/** A quota is the processor time that a group may use in each period. */
function coreLimitsOf(folder: string, isUnified: boolean): number[] {
  const [quota, period] = isUnified
    ? read(`${folder}/cpu.max`).split(' ')
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  return [Math.ceil(Number(quota) / Number(period))];
}

/** The addon takes no higher number of threads. */
export const MOST_THREADS = 256;

let cores: number | undefined;

/** How many cores this process may use. Node 20's own count ignores a container's quota. */
export function usableCores(): number {
  cores ??= Math.min(
    builtin('node:os').availableParallelism(),
    lowestLimit('cpu', coreLimitsOf),
    MOST_THREADS,
  );
  return cores;
}

/** The memory that is assumed if the runtime denies access to the real figure, as Deno may. */
const GUESSED_MEMORY = 2 ** 32;

function availableMemory(): number {
  const os = builtin('node:os');
  // macOS and the BSDs fill their memory with cache, and report almost none of it as free.
  const countsCacheAsFree = process.platform === 'linux' || process.platform === 'win32';
  const machine = attempt(() => (countsCacheAsFree ? os.freemem() : os.totalmem() / 2));
  const own = attempt(() => process.constrainedMemory()) || Infinity;
  // Node's own figure comes only from the process's group, and not from those above it.
  return Math.min(own, lowestLimit('memory', memoryLimitsOf), machine ?? GUESSED_MEMORY);
}

/**
 * The most memory that a job's buffers may take, and likewise its dirty pages: an eighth of the free
 * memory, or of a container's limit.
 */
export function memoryBound(): number {
  return Math.floor(availableMemory() / 8);
}
