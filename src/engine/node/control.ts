import { sleep } from '../../system/wait';

/** The state that a running job shares with its caller: progress, cancellation and release. */
export class Control {
  bytes = 0;
  closedTasks = 0;
  /** Lets the job go on. It is set only while the job waits in `hold`. */
  release?: () => void;
  private cancelled = false;
  private readonly waiting = new Set<(error: Error) => void>();

  cancel(): void {
    this.cancelled = true;
    for (const reject of this.waiting) reject(cancellation());
  }

  get isCancelled(): boolean {
    return this.cancelled;
  }

  throwIfCancelled(): void {
    if (this.cancelled) throw cancellation();
  }

  /** Makes a wait cancellable. Use it for one that may never end, such as for a stalled reader. */
  unlessCancelled<T>(wait: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.cancelled) reject(cancellation());
      this.waiting.add(reject);
      wait.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  async sleep(seconds: number): Promise<void> {
    const ended = new AbortController();
    await this.unlessCancelled(sleep(seconds * 1000, ended.signal)).finally(() => ended.abort());
  }

  /**
   * Waits for `release`. This is the caller's last chance to cancel before the file gets its name.
   */
  async hold(onHeld: () => void): Promise<void> {
    const released = new Promise<void>((resolve) => {
      this.release = resolve;
      onHeld();
    });
    await this.unlessCancelled(released).finally(() => {
      this.release = undefined;
    });
  }
}

export function systemFailure(code: string, syscall: string): Error {
  return Object.assign(new Error(code), { code, syscall });
}

function cancellation(): Error {
  return systemFailure('ECANCELED', '');
}
