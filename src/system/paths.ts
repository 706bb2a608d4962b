import { openSync, statSync } from 'node:fs';
import { basename, dirname, parse, resolve, sep } from 'node:path';
import { attempt } from './fs';

export const isWindows: boolean = process.platform === 'win32';
/** Linux's flag for a descriptor that only stands for a place. */
export const O_PATH = 0x200000;
const PATH_MAX = 4096;
/** Leaves room for a temporary name within PATH_MAX. */
const LONGEST_PATH = 4000;

const shortNames = new Map<string, string>();

/** A temporary file's name is this, perhaps a number, and `.partial`. */
export function temporaryStem(): string {
  return `fastfill-${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
}

export function temporaryNameIn(folder: string): string {
  return within(folder, `${temporaryStem()}.partial`);
}

function identityOf(folder: string): string | undefined {
  const found = attempt(() => statSync(folder, { bigint: true }));
  return found && `${found.dev}:${found.ino}`;
}

/** A short name for a folder, which holds until the process ends. */
function shortNameOf(folder: string): string {
  const identity = identityOf(folder);
  if (!identity || process.platform !== 'linux') return folder;
  if (!identityOf(`/proc/${process.pid}/fd`)) return folder;
  const path = shortNames.get(identity) ?? `/proc/${process.pid}/fd/${openSync(folder, O_PATH)}`;
  shortNames.set(identity, path);
  return path;
}

/** Its path may lead nowhere or elsewhere, as under a parent that the user cannot enter. */
export function workingFolder(): string {
  const path = attempt(() => process.cwd());
  return path && (isWindows || identityOf(path) === identityOf('.')) ? path : shortNameOf('.');
}

/**
 * A path that a later `chdir` cannot redirect. Outside Windows `..` must stay as typed: after a
 * symbolic link it does not undo the step before it.
 */
export function absolutePath(name: string, folder?: string): string {
  // Without the prefix for long paths, under which Node cannot look at a drive's root.
  if (isWindows) return resolve(folder ?? '.', name).replace(/^\\\\[?.]\\(?=[a-z]:\\)/i, '');
  const path = name.startsWith('/') ? name : within(folder ?? workingFolder(), name);
  const bytes = Buffer.byteLength(path);
  if (bytes < LONGEST_PATH) return path;
  const reachable = bytes < PATH_MAX ? path : name;
  return within(shortNameOf(dirname(reachable)), basename(name));
}

/** Whether a name starts with a tilde that quotes kept from the shell. */
export function hasStrayTilde(name: string): boolean {
  const first = /^~[\w.-]*(?=[/\\])/.exec(name)?.[0];
  return first !== undefined && identityOf(first) === undefined;
}

export function within(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** The path of the Windows device or named pipe that this name means, if it means one. */
export function windowsDevice(name: string): string | undefined {
  if (!isWindows) return undefined;
  if (/^[\\/]{2}[^\\/]+[\\/]pipe[\\/]/i.test(name)) return name;
  const device = /(?:^|[\\/])(NUL|CON|PRN|AUX|COM[1-9]|LPT[1-9]):?$/i.exec(name);
  return device ? `\\\\.\\${device[1]}` : undefined;
}

/** Why Windows programs could not use a file of this name, if they could not. */
export function windowsObjection(name: string): string | undefined {
  if (!isWindows) return undefined;
  if (/^[\\/]{2}[.?][\\/][^\\/]+$/.test(name)) return 'it is a raw device';
  for (const step of name.slice(parse(name).root.length).split(/[\\/]/)) {
    if (/^(NUL|CON|PRN|AUX|COM[1-9\xb9\xb2\xb3]|LPT[1-9\xb9\xb2\xb3]) *(\.|$)/i.test(step)) {
      return 'Windows reserves that name for a device';
    }
    // biome-ignore lint/suspicious/noControlCharactersInRegex: Windows forbids them
    if (/[<>:"|?*\0-\x1f]/.test(step))
      return 'Windows forbids < > : " | ? * and controls in a name';
    if (/[. ]$/.test(step) && step !== '.' && step !== '..') {
      return 'Windows drops a dot or space that ends a name';
    }
  }
  return undefined;
}

/** A /./ changes no path, so it can say that a doubtful name is meant. */
export function isMarkedAsMeant(path: string): boolean {
  return /[\\/]\.[\\/]/.test(path);
}
