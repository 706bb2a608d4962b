// Finds out what kind of storage a folder is on. That decides how many requests are worth sending,
// and which calls can be relied on.
import { realpathSync, statfsSync, statSync } from 'node:fs';
import { attempt } from './fs';
import { type Mount, mountOf } from './mounts';
import { isWindows } from './paths';
import type { Volume } from './volume';
import { now } from './wait';

/**
 * A `bucket` is a mount of object storage, such as S3. It uploads a file from start to end, and
 * renames by copying, if at all. A FUSE driver that is not listed below is `unknown`.
 */
export type StorageKind = 'local' | 'server' | 'bucket' | 'unknown';

export interface Storage {
  kind: StorageKind;
  /** Whether every call is a round trip to a server. */
  isServer: boolean;
  isExt: boolean;
  /** Whether only one machine at a time can have the volume mounted. */
  isOwnVolume: boolean;
  /** Whether it takes a folder for empty, and removes it, while a file is being written in it. */
  overlooksOpenFiles: boolean;
  canRename: boolean;
  /** Whether a file may have an access list, extended attributes or flags. */
  hasAttributes: boolean;
  /** The number of the volume, which changes if it is unmounted. */
  device?: bigint;
}

/** For a job that has no file, but only streams. */
export const NO_STORAGE: Storage = {
  kind: 'local',
  isServer: false,
  isExt: false,
  isOwnVolume: false,
  overlooksOpenFiles: false,
  canRename: true,
  hasAttributes: true,
};

const DRIVERS: Array<[StorageKind, string[]]> = [
  ['bucket', ['rclone', 'mountpoint-s3', 's3fs', 'gcsfuse', 'goofys', 'geesefs', 'blobfuse2']],
  ['server', ['nfs', 'nfs4', 'cifs', 'smb3', '9p', 'sshfs', 'glusterfs', 'ceph-fuse', 'juicefs']],
  ['local', ['mergerfs', 'fuse-overlayfs']],
];
const WITHOUT_RENAME = ['mountpoint-s3'];
const WITHOUT_ATTRIBUTES = ['rclone', 'mountpoint-s3', 'gcsfuse'];
/** The types of volume that statfs reveals as servers, even where /proc is not mounted. */
const SERVER_TYPES = ['nfs', 'smb', 'cluster'];
const OWN_TYPES = ['ext', 'xfs', 'btrfs', 'f2fs', 'fat', 'exfat', 'ntfs3', 'overlay'];
/** A FUSE driver that answers from this machine is quicker than this. */
const SHORTEST_ROUND_TRIP_SECONDS = 0.0003;
const MAJOR_NUMBER_BITS = 0xfff00n;

/** Whether a path is on a network share. The real path of a mapped drive starts with \\ too. */
export function isOnWindowsShare(path: string): boolean {
  return attempt(() => realpathSync.native(path))?.startsWith('\\\\') === true;
}

export function deviceOf(path: string): bigint | undefined {
  return attempt(() => statSync(path, { bigint: true }).dev);
}

/** Network and FUSE mounts have a made-up device, whose major number is 0. */
export function isBlockDevice(device = 0n): boolean {
  return (device & MAJOR_NUMBER_BITS) !== 0n;
}

/** A FUSE driver gives its name in the type, as in `fuse.rclone`, or else as the source. */
function driverOf({ type = '', source = '' }: Mount): string {
  return type === 'fuse' ? source : type.replace(/^fuse\./, '');
}

/** A slow answer is confirmed by a second one, because the machine may have been busy. */
function answersSlowly(path: string, { secondsToAnswer }: Volume): boolean {
  if (secondsToAnswer < SHORTEST_ROUND_TRIP_SECONDS) return false;
  const started = now();
  attempt(() => statfsSync(path));
  return now() - started >= SHORTEST_ROUND_TRIP_SECONDS;
}

/** `path` is any existing file or folder on the volume. */
export function describeStorage(path: string, volume: Volume): Storage {
  const { type } = volume;
  const device = deviceOf(path);
  if (isWindows) {
    const isServer = isOnWindowsShare(path);
    return { ...NO_STORAGE, kind: isServer ? 'server' : 'local', isServer, device };
  }
  // The table of mounts can be long, so it is not read for a volume on a device.
  const isOnDevice = isBlockDevice(device);
  const driver = isOnDevice ? '' : driverOf(mountOf(path));
  let kind = DRIVERS.find(([, names]) => names.includes(driver))?.[0];
  if (SERVER_TYPES.includes(type)) kind ??= 'server';
  kind ??= type === 'fuse' && !isOnDevice ? 'unknown' : 'local';
  const isServer = kind === 'unknown' ? answersSlowly(path, volume) : kind !== 'local';
  return {
    kind,
    isServer,
    isExt: type === 'ext' && !isServer,
    isOwnVolume: OWN_TYPES.includes(type) && !isServer,
    overlooksOpenFiles: driver === 's3fs',
    canRename: !WITHOUT_RENAME.includes(driver),
    hasAttributes: !WITHOUT_ATTRIBUTES.includes(driver),
    device,
  };
}
