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

export interface Mount {
  /** A name such as `ext4` or `fuse.sshfs`. Unlike statfs, this tells ext4 from ext2 and ext3. */
  type?: string;
  /** For a local volume, this is the path of its device. */
  source?: string;
}

function lineOfMount(path: string): string {
  const id = mountIdOf(path);
  return linesOfMountInfo().find((each) => each.startsWith(`${id} `)) ?? '';
}

/** Describes the mount that holds a path. */
export function mountOf(path: string): Mount {
  const [, type, source] = / - (\S+) (\S*)/.exec(lineOfMount(path)) ?? [];
  return { type, source: source && unescaped(source) };
}

export function isMountedNoexec(path: string): boolean {
  const options = lineOfMount(path).split(' ')[5] ?? '';
  return options.split(',').includes('noexec');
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
