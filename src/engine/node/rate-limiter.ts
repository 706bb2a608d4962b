import { now } from '../../system/wait';
import type { Control } from './control';

/** A stall earns no burst beyond this many seconds. */
const LONGEST_CATCH_UP = 0.1;

export class RateLimiter {
  private due = now();

  /** A rate of 0 sets no limit. */
  constructor(
    private readonly rate: number,
    private readonly control: Control,
  ) {}

  /** Waits before the write, so that the total is never ahead of the rate. */
  async admit(bytes: number): Promise<void> {
    if (this.rate === 0) return;
    this.due = Math.max(this.due, now() - LONGEST_CATCH_UP) + bytes / this.rate;
    if (this.due > now()) await this.control.sleep(this.due - now());
  }
}
