// Reads Linux's table of mounts. On other systems, every result is empty.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { attempt } from './fs';
import { O_PATH } from './paths';

function linesOfMountInfo(): string[] {
  return attempt(() => readFileSync('/proc/self/mountinfo', 'utf8').split('\n')) ?? [];
}

export function mountIdOf(path: string): string | undefined {
  return attempt(() => {
    const fd = openSync(path, O_PATH);
    try {
      return /^mnt_id:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1'))?.[1];
    } finally {
      closeSync(fd);
    }
  });
}

function unescaped(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal: string) =>
    String.fromCharCode(Number.parseInt(octal, 8)),
  );
}

/** Returns the file system type and the source of the mount that holds a path. */
function mountOf(path: string): { type?: string; source?: string } {
  const id = mountIdOf(path);
  const line = linesOfMountInfo().find((each) => each.startsWith(`${id} `));
  const [, type, source] = / - (\S+) (\S*)/.exec(line ?? '') ?? [];
  return { type, source: source && unescaped(source) };
}

/** Returns a name such as `ext4`. Unlike statfs, this tells ext4 from ext2 and ext3. */
export function mountedTypeOf(path: string): string | undefined {
  return mountOf(path).type;
}

/** Returns the source of a path's mount. For a local volume, that is the path of its device. */
export function mountSourceOf(path: string): string | undefined {
  return mountOf(path).source;
}

/**
 * Returns the base names of all mount points. A file with any other name cannot be a mount point,
 * which saves a closer look at each file of a set.
 */
export function mountPointNames(): Set<string> {
  const names = new Set<string>();
  for (const line of linesOfMountInfo()) {
    names.add(basename(unescaped(line.split(' ')[4] ?? '')));
  }
  return names;
}
