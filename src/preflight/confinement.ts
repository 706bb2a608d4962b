// Keeps a job from a job file inside its root folder. The file may be someone else's, and so may
// the links that lie in that folder.
import { lstatSync, realpathSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { invalidJobFile } from '../errors';
import { enable, msg, option } from '../messages';
import type { Confinement } from '../options/read';
import type { Placement } from '../plan/plan';
import { quote } from '../printable';
import { attempt, IF_PRESENT, isSameFile } from '../system/fs';
import { within } from '../system/paths';

/** Whether an existing folder is the root or lies below it, once all links are followed. */
export function liesInside(folder: string, { root }: Confinement): boolean {
  const real = (path: string): string | undefined =>
    attempt(() => within(realpathSync.native(path), ''));
  const realRoot = root === undefined ? undefined : real(root || '.');
  return realRoot !== undefined && real(folder)?.startsWith(realRoot) === true;
}

/** Refuses a name that would be written outside the root, or over a file that the jobs need. */
export function refuseEscape(
  name: string,
  { root, protectedFiles }: Confinement,
  { access }: Placement,
): void {
  const refusal = `Cannot write ${quote(name)} from a job file`;
  if (root === undefined) {
    throw invalidJobFile(
      `${refusal}: its path is absolute.`,
      msg`Pass ${option('root')} with a folder, and it is written below that.`,
    );
  }
  let path = root;
  let entry: Stats | undefined;
  for (const step of name.slice(root.length).split(sep)) {
    path += step;
    // If this fails for another reason than absence, the checks that follow report it.
    entry = attempt(() => lstatSync(path, IF_PRESENT));
    if (!entry) return;
    if (entry.isSymbolicLink()) throw invalidJobFile(`${refusal}: ${quote(path)} is a link.`);
    path += sep;
  }
  const old = entry;
  if (!old || old.isDirectory()) return;
  if (!old.isFile()) throw invalidJobFile(`${refusal}: it is not a regular file.`);
  if (access !== 'atomic' && old.nlink > 1) {
    throw invalidJobFile(
      `${refusal}: it has other hard links, which would change too.`,
      msg`Leave out ${enable('inPlace')} and ${option('part')}.`,
    );
  }
  if (protectedFiles.some((file) => isSameFile(file, name))) {
    throw invalidJobFile(`${refusal}: it is the job file or one of its inputs.`);
  }
}
