// Makes a check bypass the caches, and finds out whether its bytes really came from a device.
//
// Direct I/O alone does not prove that. Some file systems accept it and still answer from a cache.
// A FUSE driver such as ntfs-3g reads from the cache of its block device, which root can drop. So
// the decision rests on Linux's own count of the bytes that were read from devices.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { attempt } from '../system/fs';
import { mountOf } from '../system/mounts';
import { isWindows } from '../system/paths';
import { dropCacheOf } from '../system/programs';
import { isOnWindowsShare } from '../system/storage';
import { describeVolume } from '../system/volume';

/**
 * On these file systems, `read_bytes` in /proc/self/io counts only reads that reach a local device.
 */
const COUNTED_TYPES = ['ext', 'xfs', 'btrfs', 'f2fs', 'fat', 'exfat', 'ntfs3', 'overlay'];
/**
 * The share is below 1 because btrfs stores the smallest files in its metadata, which stays cached.
 */
const LEAST_SHARE_FROM_DEVICE = 0.99;
const SECTOR = 512;
/** The index of the count of sectors read, among the numbers in a block device's `stat` file. */
const SECTORS_READ = 2;

/**
 * Where a check's bytes came from. It is `unknown` if a server or driver may have its own cache.
 */
export type ReadOrigin = 'device' | 'cache' | 'unknown';

/** Returns the number of bytes that have been read so far, or NaN if the system does not say. */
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
  const device = attempt(() => realpathSync(mountOf(path).source ?? ''));
  return device && statSync(device).isBlockDevice() ? device : undefined;
}

export class DeviceReads {
  private readonly counters = new Set<Counter>();
  private hasUnknownVolume = false;
  private countAtStart = 0;

  /** Starts counting. `paths` names one file on each volume that will be read. */
  static async start(paths: Iterable<string>): Promise<DeviceReads> {
    const reads = new DeviceReads();
    for (const path of paths) await reads.addVolumeOf(path);
    reads.countAtStart = reads.count();
    return reads;
  }

  /**
   * Says where the `bytes` came from that were read since the start. `wereDirect` is whether the
   * engine used direct I/O for all of them.
   */
  originOf(bytes: number, wereDirect: boolean): ReadOrigin {
    if (bytes === 0) return 'device';
    if (!wereDirect) return 'cache';
    if (this.hasUnknownVolume) return 'unknown';
    // Windows has no such counter, but its unbuffered reads do reach a local device.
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
