import { openSync } from 'node:fs';
import {
  basename,
  dirname,
  isAbsolute,
  parse,
  relative,
  resolve,
  sep,
  toNamespacedPath,
} from 'node:path';
import { attempt, identityOf } from './fs';

export const isWindows: boolean = process.platform === 'win32';
/** Linux's flag for opening a path only to refer to it, without the right to read or write. */
export const O_PATH = 0x200000;
const PATH_MAX = 4096;
/** A longer path would leave no room for a temporary name within PATH_MAX. */
const LONGEST_PATH = 4000;

const shortNames = new Map<string, string>();

/**
 * Returns a short path to a folder, through a descriptor in /proc that stays open until the exit.
 */
function shortNameOf(folder: string): string {
  const identity = identityOf(folder);
  if (!identity || process.platform !== 'linux') return folder;
  if (!identityOf(`/proc/${process.pid}/fd`)) return folder;
  const path = shortNames.get(identity) ?? `/proc/${process.pid}/fd/${openSync(folder, O_PATH)}`;
  shortNames.set(identity, path);
  return path;
}

/**
 * Returns a usable path to the working folder. Its ordinary path may not work, for example if the
 * user has no access to one of its parents.
 */
export function workingFolder(): string {
  const path = attempt(() => process.cwd());
  return path && (isWindows || identityOf(path) === identityOf('.')) ? path : shortNameOf('.');
}

/**
 * Makes a path absolute, so that a later `chdir` cannot redirect it. Outside Windows, `..` is kept
 * as typed, because after a symbolic link it does not simply undo the step before it.
 */
export function absolutePath(name: string, folder?: string): string {
  // The prefix \\?\ for long paths is removed, because with it Node cannot stat a drive's root.
  if (isWindows) return resolve(folder ?? '.', name).replace(/^\\\\[?.]\\(?=[a-z]:\\)/i, '');
  const path = name.startsWith('/') ? name : within(folder ?? workingFolder(), name);
  const bytes = Buffer.byteLength(path);
  if (bytes < LONGEST_PATH) return path;
  const reachable = bytes < PATH_MAX ? path : name;
  return within(shortNameOf(dirname(reachable)), basename(name));
}

/** Shortens an absolute path for a message, if it lies in the working folder. */
export function shownPath(path: string): string {
  const inside = relative(toNamespacedPath(workingFolder()), toNamespacedPath(path));
  return inside.startsWith('..') || isAbsolute(inside) ? path : inside;
}

/** Whether a name starts with a ~ that the shell did not expand, usually because it was quoted. */
export function hasStrayTilde(name: string): boolean {
  const first = /^~[\w.-]*(?=[/\\])/.exec(name)?.[0];
  return first !== undefined && identityOf(first) === undefined;
}

/** Whether a name is a URL, or has the form that scp and rclone use for another machine. */
export function isAddress(name: string): boolean {
  // A single letter before the colon is a drive of Windows.
  return /^([a-z][\w+.-]+:\/|[\w.-]+@[\w.-]+:[^@]*\/)/i.test(name);
}

export function withSlashes(path: string): string {
  return isWindows ? path.replaceAll('\\', '/') : path;
}

export function within(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** If a name means a Windows device or named pipe, such as NUL, returns the path that opens it. */
export function windowsDevice(name: string): string | undefined {
  if (!isWindows) return undefined;
  if (/^[\\/]{2}[^\\/]+[\\/]pipe[\\/]/i.test(name)) return name;
  const device = /(?:^|[\\/])(NUL|CON|PRN|AUX|COM[1-9]|LPT[1-9]):?$/i.exec(name);
  return device ? `\\\\.\\${device[1]}` : undefined;
}

/** If ordinary Windows programs could not use a file of this name, returns the reason. */
export function windowsObjection(name: string): string | undefined {
  if (!isWindows) return undefined;
  if (/^[\\/]{2}[.?][\\/][^\\/]+$/.test(name)) return 'it is a raw device';
  for (const step of name.slice(parse(name).root.length).split(/[\\/]/)) {
    if (/^(NUL|CON|PRN|AUX|COM[1-9\xb9\xb2\xb3]|LPT[1-9\xb9\xb2\xb3]) *(\.|$)/i.test(step)) {
      return 'Windows reserves that name for a device';
    }
    // biome-ignore lint/suspicious/noControlCharactersInRegex: Windows forbids them
    if (/[<>:"|?*\0-\x1f]/.test(step))
      return 'Windows forbids < > : " | ? * and control characters in a name';
    if (/[. ]$/.test(step) && step !== '.' && step !== '..') {
      return 'Windows drops a dot or space that ends a name';
    }
  }
  return undefined;
}
