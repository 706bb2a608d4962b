import { constants, type Stats } from 'node:fs';
import * as fs from '../../system/fs';
import { describeVolume } from '../../system/volume';
import type { Task } from '../engine';
import { ALIGNMENT, type Closable, type Input, type Sink } from './handle';
import { onLibuvPool } from './libuv-pool';

const { O_CREAT, O_DIRECT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY } = constants;

export class File implements Sink, Input, Closable {
  /** How many bytes have gone past the page cache. */
  directBytes = 0;
  /** Transfers from this position on go through the cache. */
  directEnd = Infinity;
  private directFd?: number;
  private isOpen = true;

  constructor(readonly fd: number) {}

  static async open({ access, path, replace }: Task): Promise<File> {
    if (access === 'read') return new File(await fs.open(path, O_RDONLY));
    const flags =
      O_WRONLY | O_CREAT | (replace ? 0 : O_EXCL) | (access === 'inPlace' ? O_TRUNC : 0);
    return new File(await onLibuvPool(() => fs.open(path, flags, 0o666)));
  }

  /** From now on aligned transfers bypass the cache. Resolves to whether the system allows that. */
  async goDirect(writing: boolean): Promise<boolean> {
    // tmpfs accepts O_DIRECT, and then uses the cache all the same.
    if (process.platform !== 'linux' || (await this.volumeType()) === 'memory') return false;
    // Node has no fcntl, so this takes a second descriptor.
    this.directFd = await fs
      .open(`/proc/self/fd/${this.fd}`, (writing ? O_WRONLY : O_RDONLY) | O_DIRECT)
      .catch(() => undefined);
    return this.directFd !== undefined;
  }

  get isDirect(): boolean {
    return this.directFd !== undefined && this.directEnd > 0;
  }

  async volumeType(): Promise<string> {
    return (await describeVolume(`/proc/self/fd/${this.fd}`)).type;
  }

  write(position: number, data: Uint8Array): Promise<number> {
    return this.transfer(
      position,
      data,
      async (fd) => (await fs.write(fd, data, 0, data.length, position)).bytesWritten,
    );
  }

  read(position: number, data: Uint8Array): Promise<number> {
    // btrfs answers a direct read from the cache if the memory for it has never been touched.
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

  /** NFS and quota errors may first show here. */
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
    if (directFd !== undefined && isAligned && position < this.directEnd) {
      try {
        const moved = await onLibuvPool(() => move(directFd));
        this.directBytes += moved;
        return moved;
      } catch (error) {
        // Some file systems refuse only now.
        if (!fs.hasCode(error, 'EINVAL')) throw error;
        this.directEnd = 0;
      }
    }
    return onLibuvPool(() => move(this.fd));
  }
}
