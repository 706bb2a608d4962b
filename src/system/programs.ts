// The system's own programs, for what Node has no call for. No shell is involved, and each
// function makes do if its program is missing.
import { builtin } from './builtin';

const SECTOR = 512;
/** The two descriptors that a program is handed, by the names under which it sees them. */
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
    // On Windows a bare name is looked for in the working folder first.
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

/** For each path, its flags as `lsattr` shows them, such as `----i---------e---`. */
export async function fileFlags(...paths: string[]): Promise<string[]> {
  const listing = await outputOf('lsattr', ['-d', '--', ...paths]);
  const found = listing?.match(/^[\w-]{13,}(?= )/gm) ?? [];
  return paths.map((_, index) => found[index] ?? '');
}

/** `changes` are like `+A` and `-d`. */
export function changeFileFlags(path: string, changes: string[]): Promise<boolean> {
  return succeeds('chattr', [...changes, path]);
}

/** `mode` includes the access control list. Only GNU's `cp` can do this. */
export function copyMetadata(
  what: 'mode' | 'xattr' | 'mode,xattr',
  fromFd: number,
  toFd: number,
): Promise<boolean> {
  const args = ['--attributes-only', `--preserve=${what}`, FIRST_FILE, SECOND_FILE];
  return succeeds('cp', args, [fromFd, toFd]);
}

/** Undefined without GNU's `ls`, which alone takes this option and marks such a file with +. */
export async function eitherHasAccessList(
  fd: number,
  otherFd: number,
): Promise<boolean | undefined> {
  const args = ['-ldL', '--time-style=iso', FIRST_FILE, SECOND_FILE];
  const listing = await outputOf('ls', args, [fd, otherFd]);
  return listing === undefined ? undefined : /^.{10}\+/m.test(listing);
}

/** On Windows: whether a file has entries that its folder did not hand down, which get an (I). */
export async function hasOwnAccessEntries(path: string): Promise<boolean | undefined> {
  const entries = (await outputOf('icacls', [path]))?.match(/:\(.*/g);
  return entries?.some((entry) => !entry.includes('(I)'));
}

/** On Windows. */
export function markSparse(path: string): Promise<boolean> {
  return succeeds('fsutil', ['sparse', 'setflag', path]);
}

/** The bytes of a file that a reflink or snapshot holds too. */
export async function reflinkedBytes(path: string): Promise<number | undefined> {
  const listing = await outputOf('filefrag', ['-e', `-b${SECTOR}`, '--', path]);
  if (listing === undefined) return undefined;
  // An extent's line: its number, its logical range, its physical range, its length, its flags.
  const extents = listing.matchAll(/^ *\d+: *\d+\.\. *\d+: *\d+\.\. *\d+: *(\d+):.*shared/gm);
  let bytes = 0;
  for (const [, sectors] of extents) bytes += Number(sectors) * SECTOR;
  return bytes;
}

export function flushVolumeOf(path: string): Promise<boolean> {
  return succeeds('sync', ['-f', '--', path]);
}

/** Makes Linux forget what it has cached of a block device. Only root may do that. */
export function dropCacheOf(device: string): Promise<boolean> {
  return succeeds('blockdev', ['--flushbufs', device]);
}

/** The unit in which a volume counts its free space: statfs's `frsize`. */
export async function fragmentSize(folder: string): Promise<number | undefined> {
  return Number(await outputOf('stat', ['-f', '-c', '%S', '--', folder])) || undefined;
}
