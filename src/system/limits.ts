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

// Returns the lowest memory limit of this process's control group and of all groups above it.
// Node's own function looks only at the process's group.
function controlGroupLimit(): number {
  let least = Infinity;
  for (const [, controllers, own] of read('/proc/self/cgroup').matchAll(/^\d+:(.*?):(\/.*)$/gm)) {
    const isUnified = controllers === '';
    if (!isUnified && !controllers.split(',').includes('memory')) continue;
    const root = isUnified ? '/sys/fs/cgroup' : '/sys/fs/cgroup/memory';
    const files = isUnified ? ['memory.max', 'memory.high'] : ['memory.limit_in_bytes'];
    for (const group of selfAndParents(own)) {
      for (const file of files)
        least = Math.min(least, Number(read(`${root}${group}/${file}`)) || Infinity);
    }
  }
  return least;
}

/** The memory that is assumed if the runtime denies access to the real figure, as Deno may. */
const GUESSED_MEMORY = 2 ** 32;

export function availableMemory(): number {
  const os = builtin('node:os');
  // macOS and the BSDs fill their memory with cache, and report almost none of it as free.
  const countsCacheAsFree = process.platform === 'linux' || process.platform === 'win32';
  const machine = attempt(() => (countsCacheAsFree ? os.freemem() : os.totalmem() / 2));
  const own = attempt(() => process.constrainedMemory()) || Infinity;
  return Math.min(own, controlGroupLimit(), machine ?? GUESSED_MEMORY);
}
