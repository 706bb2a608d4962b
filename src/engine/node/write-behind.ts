import { succeeds } from '../../system/fs';
import type { File } from './file';
import type { Sink } from './handle';

/**
 * Limits the unflushed data of a long buffered write, because it counts against a container's
 * memory. One half of the limit is flushed while the other half is written.
 */
export class WriteBehind implements Sink {
  private unflushed = 0;
  private flushing: Promise<void> = Promise.resolve();

  constructor(
    private readonly file: File,
    private readonly limit: number,
    /** The position in the file at which the whole job ends. */
    private readonly end: number,
  ) {}

  async write(position: number, data: Uint8Array): Promise<number> {
    if (this.unflushed >= this.limit / 2) await this.settle();
    const restFits = this.unflushed + (this.end - position) <= this.limit;
    if (this.unflushed >= this.limit / 2 && !restFits) {
      this.unflushed = 0;
      this.flushing = this.file.flushData();
      void succeeds(this.flushing); // `settle` reports any failure later.
    }
    const directBefore = this.file.directBytes;
    const written = await this.file.write(position, data);
    if (this.file.directBytes === directBefore) this.unflushed += written;
    return written;
  }

  /**
   * Waits for the running flush, and throws if it failed. The kernel reports a writeback error only
   * once, so a later fsync would not see it.
   */
  settle(): Promise<void> {
    return this.flushing;
  }
}
