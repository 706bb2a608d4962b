import { constants, type Stats } from 'node:fs';
import * as fs from '../../system/fs';
import { volumeTypeOf } from '../../system/volume';
import type { Task } from '../engine';
import { ALIGNMENT, type Closable, type Input, type Sink } from './handle';
import { onLibuvPool } from './libuv-pool';

const { O_CREAT, O_DIRECT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY } = constants;

export class File implements Sink, Input, Closable {
  /** How many bytes have been moved with direct I/O, which bypasses the page cache. */
  directBytes = 0;
  /** While this is set, reads and writes use the page cache, even after `goDirect`. */
  prefersCache = false;
  hasWritten = false;
  private directFd?: number;
  private hasRefusedDirect = false;
  private isOpen = true;

  constructor(readonly fd: number) {}

  static async open({ access, path, replace }: Task): Promise<File> {
    if (access === 'read') return new File(await fs.open(path, O_RDONLY));
    const flags =
      O_WRONLY | O_CREAT | (replace ? 0 : O_EXCL) | (access === 'inPlace' ? O_TRUNC : 0);
    return new File(await onLibuvPool(() => fs.open(path, flags, 0o666)));
  }

  /** Turns on direct I/O for aligned reads and writes. Resolves to whether the system allows it. */
  async goDirect(writing: boolean): Promise<boolean> {
    // tmpfs accepts O_DIRECT, but its files exist only in the page cache.
    if (process.platform !== 'linux' || this.volumeType() === 'memory') return false;
    // Node has no fcntl to set O_DIRECT, so the file is opened a second time.
    this.directFd = await fs
      .open(`/proc/self/fd/${this.fd}`, (writing ? O_WRONLY : O_RDONLY) | O_DIRECT)
      .catch(() => undefined);
    return this.directFd !== undefined;
  }

  get isDirect(): boolean {
    return this.directFd !== undefined && !this.hasRefusedDirect && !this.prefersCache;
  }

  volumeType(): string {
    return volumeTypeOf(`/proc/self/fd/${this.fd}`);
  }

  async write(position: number, data: Uint8Array): Promise<number> {
    const written = await this.transfer(
      position,
      data,
      async (fd) => (await fs.write(fd, data, 0, data.length, position)).bytesWritten,
    );
    this.hasWritten = true;
    return written;
  }

  read(position: number, data: Uint8Array): Promise<number> {
    // Each page of the buffer is touched first. Otherwise btrfs would answer a direct read from the
    // cache.
    for (let page = 0; page < data.length; page += ALIGNMENT) data[page] = 0;
    return this.transfer(
      position,
      data,
      async (fd) => (await fs.read(fd, data, 0, data.length, position)).bytesRead,
    );
  }

  status(): Promise<Stats> {
    return fs.fstat(this.fd);
  }

  resize(length: number): Promise<void> {
    return onLibuvPool(() => fs.ftruncate(this.fd, length));
  }

  flush(): Promise<void> {
    return onLibuvPool(() => fs.fsync(this.fd));
  }

  flushData(): Promise<void> {
    return onLibuvPool(() => fs.fdatasync(this.fd));
  }

  /**
   * Closes the file, and throws if that fails. NFS and quota errors may not appear before this
   * call.
   */
  async close(): Promise<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    try {
      if (this.directFd !== undefined) await fs.close(this.directFd);
    } finally {
      await onLibuvPool(() => fs.close(this.fd));
    }
  }

  async discard(): Promise<void> {
    await fs.succeeds(this.close());
  }

  private async transfer(
    position: number,
    data: Uint8Array,
    move: (fd: number) => Promise<number>,
  ): Promise<number> {
    const { directFd } = this;
    const isAligned = [position, data.byteOffset, data.length].every((n) => n % ALIGNMENT === 0);
    if (directFd !== undefined && isAligned && this.isDirect) {
      try {
        const moved = await onLibuvPool(() => move(directFd));
        this.directBytes += moved;
        return moved;
      } catch (error) {
        // Some file systems accept O_DIRECT in open, and refuse it only in a read or write.
        if (!fs.hasCode(error, 'EINVAL')) throw error;
        this.hasRefusedDirect = true;
      }
    }
    return onLibuvPool(() => move(this.fd));
  }
}
