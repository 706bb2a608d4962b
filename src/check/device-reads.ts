// Gets a check past the caches, and finds out whether its bytes really came from a device.
//
// Direct reads are not enough. Some file systems accept them, and answer from a cache all the same.
// A FUSE driver such as ntfs-3g does so from the cache of its block device, which root can drop.
// So nothing is taken on trust: Linux counts the bytes that devices give, and that count decides.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { attempt } from '../system/fs';
import { mountSourceOf } from '../system/mounts';
import { isWindows } from '../system/paths';
import { dropCacheOf } from '../system/programs';
import { describeVolume } from '../system/volume';

/** The types whose reads Linux counts for a process only if they reach a local device. */
const COUNTED_TYPES = ['ext', 'xfs', 'btrfs', 'f2fs', 'fat', 'exfat', 'ntfs3', 'overlay'];
/** btrfs keeps the smallest files among its own records, which stay in the cache. */
const LEAST_SHARE_FROM_DEVICE = 0.99;
const SECTOR = 512;
/** Among the numbers in a block device's `stat` file. */
const SECTORS_READ = 2;

/** `unknown` is for a server, or a file system with a cache of its own. */
export type ReadOrigin = 'device' | 'cache' | 'unknown';

/** Gives the bytes that have been read so far, or NaN if the system does not say. */
type Counter = () => number;

function textOf(path: string): string {
  return attempt(() => readFileSync(path, 'latin1')) ?? '';
}

const readByProcess: Counter = () =>
  Number(/^read_bytes: (\d+)/m.exec(textOf('/proc/self/io'))?.[1]);

function readFromDevice(device: string): Counter {
  const file = `/sys/class/block/${basename(device)}/stat`;
  return () => SECTOR * Number(textOf(file).trim().split(/\s+/)[SECTORS_READ]);
}

function blockDeviceOf(path: string): string | undefined {
  const device = attempt(() => realpathSync(mountSourceOf(path) ?? ''));
  return device && statSync(device).isBlockDevice() ? device : undefined;
}

/** A mapped drive's real path is that of its share too. */
function isOnWindowsShare(path: string): boolean {
  return attempt(() => realpathSync.native(path))?.startsWith('\\\\') === true;
}

export class DeviceReads {
  private readonly counters = new Set<Counter>();
  private hasUnknownVolume = false;
  private countAtStart = 0;

  /** `paths` are one file on each volume that is to be read. */
  static async start(paths: Iterable<string>): Promise<DeviceReads> {
    const reads = new DeviceReads();
    for (const path of paths) await reads.addVolumeOf(path);
    reads.countAtStart = reads.count();
    return reads;
  }

  /** For `bytes` that were read since the start. `wereDirect` is what the engine says of them. */
  originOf(bytes: number, wereDirect: boolean): ReadOrigin {
    if (bytes === 0) return 'device';
    if (!wereDirect) return 'cache';
    if (this.hasUnknownVolume) return 'unknown';
    // Windows has no such count, and its unbuffered reads do reach a local device.
    if (isWindows) return 'device';
    const fromDevices = this.count() - this.countAtStart;
    if (Number.isNaN(fromDevices)) return 'unknown';
    return fromDevices >= LEAST_SHARE_FROM_DEVICE * bytes ? 'device' : 'cache';
  }

  private async addVolumeOf(path: string): Promise<void> {
    const { type } = await describeVolume(path);
    const device = type === 'fuse' ? blockDeviceOf(path) : undefined;
    if (device) {
      await dropCacheOf(device);
      this.counters.add(readFromDevice(device));
    } else if (COUNTED_TYPES.includes(type)) {
      this.counters.add(readByProcess);
    } else {
      this.hasUnknownVolume ||= !isWindows || isOnWindowsShare(path);
    }
  }

  private count(): number {
    return [...this.counters].reduce((sum, counter) => sum + counter(), 0);
  }
}
