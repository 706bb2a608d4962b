import { grouped } from '../printable';
import { STDERR } from '../system/descriptors';
import { now } from '../system/wait';
import type { Progress } from '../types';
import { isTerminal, print } from './output';
import { formatBytes, formatRate, formatSeconds } from './units';

const QUIET_SECONDS = 0.3;
const WIDEST_BAR = 30;

const FIRST_LINE_SECONDS = 1;
const LINE_SECONDS = 3;

const WIDTH_OF_FIGURES = 48;
const NARROWEST_BAR = 5;

/**
 * Shows progress on standard error. On a terminal it redraws one line, and elsewhere it prints a
 * new line every few seconds.
 */
export class ProgressBar {
  private readonly created = now();
  private firstByteAt?: number;
  private label = '';
  private shown = 0;
  private nextLineAt = this.created + FIRST_LINE_SECONDS;

  constructor(
    private readonly mayRedraw: boolean,
    private readonly mayAddLines: boolean,
  ) {}

  /** Starts the bar again for another job, or with a label for the second pass of --verify. */
  restart(label?: string): void {
    this.label = label === undefined ? '' : `${label}  `;
    this.firstByteAt = undefined;
  }

  showPlanning(done: number, count: number): void {
    this.show(done / count, `planning ${grouped(done)} of ${grouped(count)} files`);
  }

  showProgress({ bytes, total }: Progress): void {
    this.firstByteAt ??= now();
    if (total === 0) return;
    const seconds = now() - this.firstByteAt;
    const fraction = bytes / total;
    const secondsLeft = Math.ceil(seconds / fraction - seconds);
    const left = bytes === 0 ? '' : `  ${formatSeconds(secondsLeft)} left`;
    this.show(fraction, `${this.label}${formatBytes(bytes)}  ${formatRate(bytes, seconds)}${left}`);
  }

  private show(fraction: number, details: string): void {
    if (now() - this.created < QUIET_SECONDS) return;
    const percent = `${Math.floor(fraction * 100)}%`.padStart(4);
    const figures = `${percent}  ${details}`;
    if (this.mayRedraw && isTerminal(STDERR)) {
      // The last column is left empty, because some terminals wrap the line when it is written to.
      const columns = (process.stderr.columns || 80) - 1;
      const width = Math.min(WIDEST_BAR, columns - WIDTH_OF_FIGURES);
      const filled = '#'.repeat(Math.floor(fraction * Math.max(0, width)));
      const bar = width < NARROWEST_BAR ? '' : `[${filled.padEnd(width, '-')}] `;
      this.draw((bar + figures).slice(0, columns));
    } else if (this.mayAddLines && now() >= this.nextLineAt) {
      this.nextLineAt = now() + LINE_SECONDS;
      void print(STDERR, `${figures}\n`);
    }
  }

  clear(): void {
    if (this.shown > 0) this.draw('');
  }

  private draw(line: string): void {
    process.stderr.write(`\r${line.padEnd(this.shown)}${line === '' ? '\r' : ''}`);
    this.shown = line.length;
  }
}
