import { parse, resolve, sep, toNamespacedPath } from 'node:path';

export const isWindows: boolean = process.platform === 'win32';

/**
 * A path that a later `chdir` cannot redirect. Outside Windows `..` must stay as typed: after a
 * symbolic link it does not undo the step before it.
 */
export function anchor(name: string, folder?: string): string {
  if (isWindows) return toNamespacedPath(resolve(folder ?? '.', name));
  return name.startsWith('/') ? name : within(folder ?? process.cwd(), name);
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
