import { succeeds } from '../../system/fs';
import type { File } from './file';
import type { Sink } from './handle';

/**
 * Keeps a long buffered job's dirty pages under a limit, since they count against a container's
 * memory. Half of the limit is flushed while the other half is written.
 */
export class WriteBehind implements Sink {
  private unflushed = 0;
  private flushing: Promise<void> = Promise.resolve();

  constructor(
    private readonly file: File,
    private readonly limit: number,
    /** The position at which the job ends. */
    private readonly end: number,
  ) {}

  async write(position: number, data: Uint8Array): Promise<number> {
    if (this.unflushed >= this.limit / 2) await this.settle();
    const restFits = this.unflushed + (this.end - position) <= this.limit;
    if (this.unflushed >= this.limit / 2 && !restFits) {
      this.unflushed = 0;
      this.flushing = this.file.flushData();
      void succeeds(this.flushing); // settle reports a failure
    }
    const directBefore = this.file.directBytes;
    const written = await this.file.write(position, data);
    if (this.file.directBytes === directBefore) this.unflushed += written;
    return written;
  }

  /** The kernel reports a failed writeback once, so it cannot be left for a later fsync. */
  settle(): Promise<void> {
    return this.flushing;
  }
}
