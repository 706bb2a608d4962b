import { sleep } from '../../system/wait';

/** What passes between a running job and its watcher. */
export class Control {
  bytes = 0;
  /** Set while the job waits in `hold`. */
  release?: () => void;
  private cancelled = false;
  private readonly waiting = new Set<(error: Error) => void>();

  cancel(): void {
    this.cancelled = true;
    for (const reject of this.waiting) reject(cancellation());
  }

  throwIfCancelled(): void {
    if (this.cancelled) throw cancellation();
  }

  /** For a wait that may never end, such as for a stalled reader. */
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

  /** The watcher's last chance to call the job off. */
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
