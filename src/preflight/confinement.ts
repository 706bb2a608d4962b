// Keeps a job inside its root folder. A job file may be someone else's, and so may the links that
// lie in that folder.
import { lstatSync, realpathSync, type Stats } from 'node:fs';
import { resolve, sep } from 'node:path';
import { invalidJobFile } from '../errors';
import { enable, msg, option } from '../messages';
import type { Plan } from '../plan/plan';
import { quote } from '../printable';
import { attempt, IF_PRESENT, identityOf } from '../system/fs';
import { absolutePath, isWindows, windowsDevice, within } from '../system/paths';

/** Whether an existing folder is the root or lies below it, once all links are followed. */
export function liesInside(folder: string, root: string): boolean {
  const real = (path: string): string | undefined =>
    attempt(() => within(realpathSync.native(path), ''));
  const realRoot = real(root);
  return realRoot !== undefined && real(folder)?.startsWith(realRoot) === true;
}

function stepsOf(path: string): string[] {
  const steps = (isWindows ? absolutePath(path).toLowerCase() : path).split(sep);
  // An absolute path keeps its empty first step, so that it is not taken for a relative one.
  return steps.filter((step, i) => step !== '.' && (step !== '' || i === 0));
}

/** The name may have been through one of these functions, while the root has not. */
const SPELLINGS = [
  (path: string) => absolutePath(path),
  (path: string) => resolve(path),
  (path: string) => realpathSync.native(path),
];

/** Returns the steps from a folder to a name below it, if the name starts with that folder. */
function stepsBelow(folder: string, name: string): string[] | undefined {
  const [above, steps] = [stepsOf(folder), stepsOf(name)];
  const below = steps.slice(above.length);
  const isInside = above.every((step, i) => step === steps[i]) && below[0] !== '';
  return isInside && !below.includes('..') ? below : undefined;
}

/** Returns the root as the name spells it, and the steps from there to the name. */
function splitAtRoot(name: string, root: string): { top: string; steps: string[] } | undefined {
  if (name === '-' || windowsDevice(name) !== undefined) return undefined;
  const asGiven = stepsBelow(root, name);
  if (asGiven) return { top: root, steps: asGiven };
  for (const spell of SPELLINGS) {
    const top = attempt(() => spell(root)) ?? root;
    const steps = stepsBelow(top, absolutePath(name));
    if (steps) return { top, steps };
  }
  return undefined;
}

/** Refuses a name that would be written outside the root, or over a file that the jobs need. */
export function refuseEscape(name: string, root: string, { placement, siblings }: Plan): void {
  const refusal = `Cannot write ${quote(name)} inside the root ${quote(root)}`;
  const split = splitAtRoot(name, root);
  if (!split) {
    throw invalidJobFile(
      `${refusal}: it lies outside, or has ".." below the root.`,
      msg`The path must start with the root. A job file's absolute path does so if the file is loaded with ${option('root')}.`,
    );
  }
  let path = split.top;
  let entry: Stats | undefined;
  for (const step of split.steps) {
    path = within(path, step);
    // If this fails for another reason than absence, the checks that follow report it.
    entry = attempt(() => lstatSync(path, IF_PRESENT));
    if (!entry) return;
    if (entry.isSymbolicLink()) throw invalidJobFile(`${refusal}: ${quote(path)} is a link.`);
  }
  if (!entry || entry.isDirectory()) return;
  if (!entry.isFile()) throw invalidJobFile(`${refusal}: it is not a regular file.`);
  if (placement.access !== 'atomic' && entry.nlink > 1) {
    throw invalidJobFile(
      `${refusal}: it has other hard links, which would change too.`,
      msg`Leave out ${enable('inPlace')} and ${option('part')}.`,
    );
  }
  if (siblings?.protectedFiles.has(identityOf(name) ?? '')) throw overwritesSource(name);
}

export function overwritesSource(name: string): Error {
  return invalidJobFile(`Cannot write ${quote(name)}: it is the job file or one of its inputs.`);
}
