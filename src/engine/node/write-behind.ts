import { succeeds } from '../../system/fs';
import type { File } from './file';
import type { Sink } from './handle';

/**
 * Limits the unflushed data of a long buffered write, because it counts against a container's
 * memory. Up to half of the limit is flushed while the rest is written.
 */
export class WriteBehind implements Sink {
  private unflushed = 0;
  private bytesOfLastFlush = 0;
  private flushing: Promise<void> = Promise.resolve();

  constructor(
    private readonly file: File,
    private readonly limit: number,
    /** The position in the file at which the whole job ends. */
    private readonly end: number,
  ) {}

  async write(position: number, data: Uint8Array): Promise<number> {
    const directBefore = this.file.directBytes;
    const written = await this.file.write(position, data);
    if (this.file.directBytes !== directBefore) return written;
    this.unflushed += written;
    await this.makeRoom(this.end - position - written);
    return written;
  }

  private async makeRoom(bytesLeft: number): Promise<void> {
    // So many bytes have to reach the device before the job can end. The rest may stay in the cache.
    const excess = this.unflushed + bytesLeft - this.limit;
    const isFlushDue = excess > 0 && this.unflushed >= Math.min(this.limit / 2, excess);
    const isFull = this.unflushed + this.bytesOfLastFlush >= this.limit;
    if (isFlushDue || isFull) await this.settle();
    if (!isFlushDue) return;
    this.bytesOfLastFlush = this.unflushed;
    this.unflushed = 0;
    this.flushing = this.file.flushData();
    void succeeds(this.flushing); // `settle` reports any failure later.
  }

  /**
   * Waits for the running flush, and throws if it failed. The kernel reports a writeback error only
   * once, so a later fsync would not see it.
   */
  settle(): Promise<void> {
    return this.flushing;
  }
}
