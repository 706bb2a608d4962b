import { now } from '../system/wait';
import type { Progress } from '../types';
import { formatBytes, formatRate, formatSeconds } from './units';

const QUIET_SECONDS = 0.3;
const WIDEST_BAR = 30;

/** One line on standard error, which must be a terminal. */
export class ProgressBar {
  private started?: number;
  private shown = 0;

  update({ bytes, total }: Progress): void {
    this.started ??= now();
    const seconds = now() - this.started;
    if (seconds < QUIET_SECONDS || total === 0) return;
    const share = bytes / total;
    const left = bytes === 0 ? '' : `  ${formatSeconds(Math.ceil(seconds / share - seconds))} left`;
    const percent = `${Math.floor(share * 100)}%`.padStart(4);
    const figures = `${percent}  ${formatBytes(bytes)}  ${formatRate(bytes, seconds)}${left}`;
    // The last column stays free, or some terminals would wrap.
    const columns = (process.stderr.columns || 80) - 1;
    const width = Math.min(WIDEST_BAR, columns - 48);
    const bar = width < 5 ? '' : `[${'#'.repeat(Math.floor(share * width)).padEnd(width, '-')}] `;
    this.draw((bar + figures).slice(0, columns));
  }

  clear(): void {
    if (this.shown > 0) this.draw('');
  }

  private draw(line: string): void {
    process.stderr.write(`\r${line.padEnd(this.shown)}${line === '' ? '\r' : ''}`);
    this.shown = line.length;
  }
}
