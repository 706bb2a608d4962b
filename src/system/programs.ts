// Runs system programs for the things that Node has no call for. No shell is involved. If a program
// is missing, its function returns undefined, false or an empty result.
import { builtin } from './builtin';

const SECTOR = 512;
/** The paths under which a started program sees the two descriptors that it is handed. */
const FIRST_FILE = '/proc/self/fd/3';
const SECOND_FILE = '/proc/self/fd/4';

/** Resolves to the program's output, or to undefined if it is missing or fails. */
async function outputOf(
  program: string,
  args: string[],
  descriptors: number[] = [],
): Promise<string | undefined> {
  try {
    const { PATH, SystemRoot } = process.env;
    // On Windows the full path is needed, because a bare name is searched in the working folder
    // first.
    const command = SystemRoot ? `${SystemRoot}\\System32\\${program}.exe` : program;
    const child = builtin('node:child_process').spawn(command, args, {
      env: { SystemRoot, PATH: `${PATH}:/usr/bin:/bin:/usr/sbin:/sbin`, LC_ALL: 'C' },
      stdio: ['ignore', 'pipe', 'ignore', ...descriptors],
      windowsHide: true,
    });
    let output = '';
    child.stdout?.on('data', (piece: Buffer) => {
      output += piece.toString('latin1');
    });
    const [status] = await builtin('node:events').once(child, 'close');
    return status === 0 ? output : undefined;
  } catch {
    return undefined;
  }
}

async function succeeds(program: string, args: string[], descriptors?: number[]): Promise<boolean> {
  return (await outputOf(program, args, descriptors)) !== undefined;
}

/** Returns the flags of each path as `lsattr` shows them, such as `----i---------e---`. */
export async function fileFlags(...paths: string[]): Promise<string[]> {
  const listing = await outputOf('lsattr', ['-d', '--', ...paths]);
  const found = listing?.match(/^[\w-]{13,}(?= )/gm) ?? [];
  return paths.map((_, index) => found[index] ?? '');
}

/** Runs `chattr`. Each of the `changes` is like `+A` or `-d`. */
export function changeFileFlags(path: string, changes: string[]): Promise<boolean> {
  return succeeds('chattr', [...changes, path]);
}

/**
 * Copies metadata between two open files with GNU `cp`. `mode` includes the access control list.
 */
export function copyMetadata(
  what: 'mode' | 'xattr' | 'mode,xattr',
  fromFd: number,
  toFd: number,
): Promise<boolean> {
  const args = ['--attributes-only', `--preserve=${what}`, FIRST_FILE, SECOND_FILE];
  return succeeds('cp', args, [fromFd, toFd]);
}

/**
 * Whether either file has an access control list, which GNU `ls` marks with a +. Other versions of
 * `ls` reject the option --time-style, so with them the result is undefined.
 */
export async function eitherHasAccessList(
  fd: number,
  otherFd: number,
): Promise<boolean | undefined> {
  const args = ['-ldL', '--time-style=iso', FIRST_FILE, SECOND_FILE];
  const listing = await outputOf('ls', args, [fd, otherFd]);
  return listing === undefined ? undefined : /^.{10}\+/m.test(listing);
}

/**
 * Whether a Windows file has access entries of its own. icacls marks the inherited ones with (I).
 */
export async function hasOwnAccessEntries(path: string): Promise<boolean | undefined> {
  const entries = (await outputOf('icacls', [path]))?.match(/:\(.*/g);
  return entries?.some((entry) => !entry.includes('(I)'));
}

/** Returns an extended attribute of an open file in hex, with `0x` before it, if it can be read. */
export async function attributeOf(name: string, fd: number): Promise<string | undefined> {
  const listing = await outputOf('getfattr', ['-e', 'hex', '-n', name, FIRST_FILE], [fd]);
  return /=(0x[\da-f]*)$/m.exec(listing ?? '')?.[1];
}

export function canReadAttributes(): Promise<boolean> {
  return succeeds('getfattr', ['--version']);
}

export function setAttribute(name: string, hex: string, fd: number): Promise<boolean> {
  return succeeds('setfattr', ['-n', name, '-v', hex, FIRST_FILE], [fd]);
}

export function punchHole(fd: number, position: number, length: number): Promise<boolean> {
  const range = ['--offset', String(position), '--length', String(length)];
  return succeeds('fallocate', ['--punch-hole', ...range, FIRST_FILE], [fd]);
}

/** Marks a file as sparse on Windows. */
export function markSparse(path: string): Promise<boolean> {
  return succeeds('fsutil', ['sparse', 'setflag', path]);
}

/** Returns how many of a file's bytes are shared with a reflink or snapshot. */
export async function reflinkedBytes(path: string): Promise<number | undefined> {
  const listing = await outputOf('filefrag', ['-e', `-b${SECTOR}`, '--', path]);
  if (listing === undefined) return undefined;
  // Each extent is a line with its number, logical range, physical range, length and flags.
  const extents = listing.matchAll(/^ *\d+: *\d+\.\. *\d+: *\d+\.\. *\d+: *(\d+):.*shared/gm);
  let bytes = 0;
  for (const [, sectors] of extents) bytes += Number(sectors) * SECTOR;
  return bytes;
}

export function flushVolumeOf(path: string): Promise<boolean> {
  return succeeds('sync', ['-f', '--', path]);
}

/** Makes Linux drop its cache of a block device. Only root may do that. */
export function dropCacheOf(device: string): Promise<boolean> {
  return succeeds('blockdev', ['--flushbufs', device]);
}

/** Returns statfs's `frsize`, the unit in which a volume counts its free space. */
export async function fragmentSize(folder: string): Promise<number | undefined> {
  return Number(await outputOf('stat', ['-f', '-c', '%S', '--', folder])) || undefined;
}
