import { STDERR } from '../system/descriptors';
import { now } from '../system/wait';
import type { Progress } from '../types';
import { print } from './output';
import { formatBytes, formatRate, formatSeconds } from './units';

const QUIET_SECONDS = 0.3;
const WIDEST_BAR = 30;

const FIRST_LINE_SECONDS = 1;
const LINE_SECONDS = 3;

/** On standard error: one line that is redrawn on a terminal, and a new one now and then elsewhere. */
export class ProgressBar {
  private started?: number;
  private shown = 0;
  private nextLine = FIRST_LINE_SECONDS;

  constructor(private readonly redraws: boolean) {}

  update({ bytes, total }: Progress): void {
    this.started ??= now();
    const seconds = now() - this.started;
    if (seconds < QUIET_SECONDS || total === 0) return;
    const share = bytes / total;
    const left = bytes === 0 ? '' : `  ${formatSeconds(Math.ceil(seconds / share - seconds))} left`;
    const percent = `${Math.floor(share * 100)}%`.padStart(4);
    const figures = `${percent}  ${formatBytes(bytes)}  ${formatRate(bytes, seconds)}${left}`;
    if (!this.redraws) {
      if (seconds < this.nextLine) return;
      this.nextLine = seconds + LINE_SECONDS;
      return void print(STDERR, `${figures}\n`);
    }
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
