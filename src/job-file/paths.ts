// Converts between the paths in a job file, which suit every system, and the paths of this one.
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { invalidJobFile } from '../errors';
import { msg, option } from '../messages';
import { FOLDER_MARK, NUMBER_MARK } from '../plan/names';
import { quote } from '../printable';
import { attempt } from '../system/fs';
import { windowsObjection, within, withSlashes } from '../system/paths';
import { toPath } from '../values/option';

/** Matches the start of an absolute path of any system: `/`, `//` or `C:/`. */
const ABSOLUTE_START = /^(?:[a-z]:)?\/+/i;

function marksIn(path: string): number {
  return path.split(NUMBER_MARK).flatMap((piece) => piece.split(FOLDER_MARK)).length - 1;
}

/** Resolves the links in a folder's path, as far as the folder exists. */
export function realFolder(folder: string): string {
  const real = attempt(() => realpathSync.native(folder));
  if (real !== undefined || dirname(folder) === folder) return real ?? resolve(folder);
  return join(realFolder(dirname(folder)), basename(folder));
}

/** Resolves the links among a file's folders. Its own name stays, since that may choose its type. */
export function realPlaceOf(file: string): string {
  return join(realFolder(dirname(file)), basename(file));
}

export function leavesFolder(relativePath: string): boolean {
  return isAbsolute(relativePath) || relativePath.split(sep)[0] === '..';
}

/** Puts ./ before a relative path that would be read as something else. */
function asSavedRelative(path: string): string {
  const saved = withSlashes(path);
  const isMisleading = saved === '-' || (!isAbsolute(path) && ABSOLUTE_START.test(saved));
  return isMisleading ? `./${saved}` : saved;
}

/**
 * Returns the real path of the folder at which a job file's relative paths start. If its name is a
 * link to another folder, it may be loaded under either name, so there is no such folder.
 */
export function homeOf(name: string, linkTarget: string): string | undefined {
  const home = realFolder(dirname(name));
  return home === realFolder(dirname(linkTarget)) ? home : undefined;
}

export function savedInputPath(input: string, home: string | undefined): string {
  const real = realPlaceOf(input);
  return home === undefined ? withSlashes(real) : asSavedRelative(relative(home, real));
}

/** Returns a job's path relative to `home` if it lies there, and as an absolute path otherwise. */
export function savedTargetPath(target: string, home: string | undefined, isSet: boolean): string {
  const real = realPlaceOf(target);
  const fromHome = home === undefined ? real : relative(home, real);
  const saved = leavesFolder(fromHome) ? withSlashes(real) : asSavedRelative(fromHome);
  if (!isSet || marksIn(saved) === marksIn(target)) return saved;
  throw invalidJobFile(
    msg`${option('save')} cannot record ${quote(real)}, because a folder has ${NUMBER_MARK} or ${FOLDER_MARK} in its own name.`,
    'Put the job file into the working folder.',
  );
}

function refuseUnsafePath(path: string): void {
  if (path === '-') throw invalidJobFile('A job file cannot write to standard output.');
  if (path.split('/').includes('..')) {
    throw invalidJobFile('A path in a job file may not contain "..".');
  }
  const objection = windowsObjection(`./${path}`);
  if (objection) throw invalidJobFile(`This path cannot be used here: ${objection}.`);
}

/** Returns the root as it may stand before a job's path. A set would number any {n} in it. */
function usableRoot(root: string, isSet: boolean): string {
  const usable = isSet && marksIn(root) > 0 ? relative('.', root) || '.' : root;
  if (!isSet || marksIn(usable) === 0) return usable;
  throw invalidJobFile(
    `The folder ${quote(root)} has ${NUMBER_MARK} or ${FOLDER_MARK} in its own name, which a set would replace.`,
    'Change into that folder first.',
  );
}

export interface Roots {
  /** The job file's folder. */
  home: string;
  /** The folder that the user has chosen instead, if any. */
  root?: string;
}

/**
 * Returns where a job's files are on this system, and below which folder they must stay.
 * An absolute path needs a root of the user's choice before it may be written.
 */
export function locate(
  savedPath: string,
  { home, root }: Roots,
  isSet: boolean,
): { path: string; root: string; needsRoot: boolean } {
  const path = withSlashes(toPath(savedPath, 'path'));
  const rest = path.replace(ABSOLUTE_START, '');
  refuseUnsafePath(rest === '-' ? path : rest);
  if (rest !== path && root === undefined) return { path, root: home, needsRoot: true };
  const top = usableRoot(root ?? home, isSet);
  const prefix = within(top, '');
  const isPlain = prefix === `.${sep}` && !/^[~-]/.test(rest);
  return { path: (isPlain ? '' : prefix) + rest.replaceAll('/', sep), root: top, needsRoot: false };
}
