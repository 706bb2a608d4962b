import { now } from '../../system/wait';
import type { File } from './file';
import type { Sink } from './handle';
import type { IoPolicy } from './io-policy';

/** Sends each write the way that the policy wants, and tells the policy when it has ended. */
export class AutoIo implements Sink {
  private readonly started = now();

  /** `sink` writes to `file`, and may then wait for a flush. */
  constructor(
    private readonly file: File,
    private readonly sink: Sink,
    private readonly policy: IoPolicy,
  ) {}

  /** Whether the last write was direct, and the next may run beside it. */
  get mayOverlap(): boolean {
    return this.file.isDirect && this.policy.wantsDirect && !this.policy.wantsSoloWrite;
  }

  async write(position: number, data: Uint8Array): Promise<number> {
    this.file.prefersCache = !this.policy.wantsDirect;
    const { isDirect } = this.file;
    const written = await this.sink.write(position, data);
    this.policy.record(isDirect, written, now() - this.started);
    return written;
  }
}
