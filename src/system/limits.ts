// What the process may use, where that is less than the machine has.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { builtin } from './builtin';
import { attempt } from './fs';

/** Empty if the file cannot be read, or this is not Linux. */
function read(path: string): string {
  if (process.platform !== 'linux') return '';
  return attempt(() => readFileSync(path, 'latin1')) ?? '';
}

function selfAndParents(group: string): string[] {
  return group === '/' ? [group] : [group, ...selfAndParents(dirname(group))];
}

/** The soft limit that ulimit sets, in bytes. */
export function processLimit(name: 'file size' | 'address space' | 'data size'): number {
  const limit = new RegExp(`^Max ${name} +(\\d+)`, 'm').exec(read('/proc/self/limits'));
  return limit ? Number(limit[1]) : Infinity;
}

// Node looks at the process's own group alone, but a limit on any group above it binds too.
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

/** Where the runtime forbids a look, as Deno may. */
const GUESSED_MEMORY = 2 ** 32;

export function availableMemory(): number {
  const os = builtin('node:os');
  // macOS and the BSDs keep their memory full of cache, and call almost none of it free.
  const countsCacheAsFree = process.platform === 'linux' || process.platform === 'win32';
  const machine = attempt(() => (countsCacheAsFree ? os.freemem() : os.totalmem() / 2));
  const own = attempt(() => process.constrainedMemory()) || Infinity;
  return Math.min(own, controlGroupLimit(), machine ?? GUESSED_MEMORY);
}
