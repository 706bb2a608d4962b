import { now } from '../../system/wait';
import type { Control } from './control';

/** After a stall, the job may run faster than the rate to make up for at most this many seconds. */
const LONGEST_CATCH_UP = 0.1;

export class RateLimiter {
  private due = now();

  /** `rate` is in bytes or lines a second. 0 means no limit. */
  constructor(
    private readonly rate: number,
    private readonly control: Control,
  ) {}

  /**
   * Waits until `amount` more may be written. It comes before the write, so the job is never ahead.
   */
  async admit(amount: number): Promise<void> {
    if (this.rate === 0) return;
    this.due = Math.max(this.due, now() - LONGEST_CATCH_UP) + amount / this.rate;
    if (this.due > now()) await this.control.sleep(this.due - now());
  }
}
