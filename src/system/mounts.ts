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

/** Unlike statfs, this tells ext4 from ext2 and ext3. */
export function mountedTypeOf(path: string): string | undefined {
  const id = mountIdOf(path);
  const line = linesOfMountInfo().find((each) => each.startsWith(`${id} `));
  return / - (\S+)/.exec(line ?? '')?.[1];
}

/** The last parts of all mount points. For a set, reading them once spares a look at every file. */
export function mountPointNames(): Set<string> {
  const names = new Set<string>();
  for (const line of linesOfMountInfo()) {
    const escaped = line.split(' ')[4] ?? '';
    const path = escaped.replace(/\\([0-7]{3})/g, (_, octal: string) =>
      String.fromCharCode(Number.parseInt(octal, 8)),
    );
    names.add(basename(path));
  }
  return names;
}
