// What Linux says about mounts. Elsewhere each answer is empty.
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

/** The type of the mount that holds a path, and what is mounted there. */
function mountOf(path: string): { type?: string; source?: string } {
  const id = mountIdOf(path);
  const line = linesOfMountInfo().find((each) => each.startsWith(`${id} `));
  const [, type, source] = / - (\S+) (\S*)/.exec(line ?? '') ?? [];
  return { type, source: source && unescaped(source) };
}

/** Unlike statfs, this tells ext4 from ext2 and ext3. */
export function mountedTypeOf(path: string): string | undefined {
  return mountOf(path).type;
}

/** For a local volume, the path of its device. */
export function mountSourceOf(path: string): string | undefined {
  return mountOf(path).source;
}

/** The last parts of all mount points. For a set, reading them once spares a look at every file. */
export function mountPointNames(): Set<string> {
  const names = new Set<string>();
  for (const line of linesOfMountInfo()) {
    names.add(basename(unescaped(line.split(' ')[4] ?? '')));
  }
  return names;
}
