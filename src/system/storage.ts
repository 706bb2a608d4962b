// Finds out what kind of storage a folder is on, which decides how many requests are worth sending.
import { realpathSync, statfsSync, statSync } from 'node:fs';
import { attempt } from './fs';
import { isWindows } from './paths';
import type { Volume } from './volume';
import { now } from './wait';

export interface Storage {
  /** Whether every call is a round trip to a server. */
  isServer: boolean;
  isExt: boolean;
}

/** For a job that has no file, but only streams. */
export const NO_STORAGE: Storage = { isServer: false, isExt: false };

const SERVER_TYPES = ['nfs', 'smb', 'cluster'];
/** A FUSE driver that answers from this machine is quicker than this. */
const SHORTEST_ROUND_TRIP_SECONDS = 0.0003;
const ROUND_TRIPS_TIMED = 2;
const MAJOR_NUMBER_BITS = 0xfff00n;

/** Whether a path is on a network share. The real path of a mapped drive starts with \\ too. */
export function isOnWindowsShare(path: string): boolean {
  return attempt(() => realpathSync.native(path))?.startsWith('\\\\') === true;
}

/** FUSE serves USB sticks and pools of local disks as well as servers, so its type says nothing. */
function isRemoteFuse(path: string): boolean {
  const hasBlockDevice = (statSync(path, { bigint: true }).dev & MAJOR_NUMBER_BITS) !== 0n;
  if (hasBlockDevice) return false;
  for (let i = 0; i < ROUND_TRIPS_TIMED; i++) {
    const started = now();
    statfsSync(path);
    if (now() - started < SHORTEST_ROUND_TRIP_SECONDS) return false;
  }
  return true;
}

function isOnServer(path: string, type: string): boolean {
  if (isWindows) return isOnWindowsShare(path);
  if (type === 'fuse') return attempt(() => isRemoteFuse(path)) === true;
  return SERVER_TYPES.includes(type);
}

/** `path` is any existing file or folder on the volume. */
export function describeStorage(path: string, { type }: Volume): Storage {
  return { isServer: isOnServer(path, type), isExt: type === 'ext' };
}
