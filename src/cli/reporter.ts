// Prints what happens while the command's jobs run: progress, warnings, JSON lines and damage. It
// also adds up their results for the summary.
import type { Verdict } from '../check/tally';
import type { Caller } from '../job/caller';
import { fillFiles } from '../job/fill';
import { isSet, type Options } from '../options/read';
import type { Work } from '../preflight/preflight';
import { printable } from '../printable';
import { descriptorNamed, STDERR, STDOUT } from '../system/descriptors';
import { environment } from '../system/environment';
import { now } from '../system/wait';
import type { FillResult, Progress } from '../types';
import type { Invocation } from './arguments';
import { damageSummary } from './damage-summary';
import { isTerminal, jsonLine, mayBeTerminal, print } from './output';
import { ProgressBar } from './progress-bar';
import { noteCleanUpProgress } from './signals';
import { type FillTotals, faultSummary, otherJobHint, type Pace } from './summary';

export type Streams = Pick<Invocation, 'file' | 'check' | 'load'>;

/** Returns the descriptor that the content is written to, if the target is one, such as `-`. */
export function dataDescriptor({ file, check, load }: Streams): unknown {
  if (check || load || file === undefined) return undefined;
  return file === '-' ? STDOUT : descriptorNamed(file);
}

/** `data` is the result of `dataDescriptor`. */
export function jsonDescriptor(data: unknown): number {
  return data === STDOUT ? STDERR : STDOUT;
}

function barFor(invocation: Invocation, data: unknown): ProgressBar | undefined {
  const { progress, noProgress, quiet } = invocation;
  if (noProgress || (quiet && !progress)) return undefined;
  const dataOnScreen = data === STDERR || (data === STDOUT && isTerminal(STDOUT));
  const mayRedraw = !dataOnScreen && environment('TERM') !== 'dumb' && mayBeTerminal(STDERR);
  const mayAddLines = progress === true && data !== STDERR;
  return mayRedraw || mayAddLines ? new ProgressBar(mayRedraw, mayAddLines) : undefined;
}

export class Reporter {
  /** Whether --verify has found older files whose names fit a set's pattern. */
  hasSurplus = false;
  longestFile = 0;
  checkedBytes = 0;
  private readonly sums: Omit<FillTotals, 'seconds'> = { files: 0, bytes: 0, keptFiles: 0 };
  private keptBytes = 0;
  private readonly bar: ProgressBar | undefined;
  private readonly started = now();
  private verifyingSince = 0;
  private verifyingSeconds = 0;
  /** Warnings and summaries are left out under --quiet, and if data goes to standard error. */
  private readonly isSilent: boolean;
  private readonly jsonFd: number;
  private readonly warned = new Set<string>();

  constructor(
    private readonly invocation: Invocation,
    private readonly signal: AbortSignal,
  ) {
    const { quiet, json } = invocation;
    const data = dataDescriptor(invocation);
    this.bar = barFor(invocation, data);
    this.jsonFd = jsonDescriptor(data);
    const isTaken = data === STDERR || (json && this.jsonFd === STDERR);
    this.isSilent = Boolean(quiet || isTaken);
  }

  caller(): Caller {
    const { bar } = this;
    return {
      audience: 'command',
      signal: this.signal,
      onProgress: bar && ((progress) => bar.showProgress(progress)),
      onPlanning: (done, count) => bar?.showPlanning(done, count),
      onWarning: (warning) => this.warn(warning),
      onCleaningUp: noteCleanUpProgress,
    };
  }

  async fill(path: string, options: Options, rehearsed?: Work): Promise<void> {
    const caller: Caller = {
      ...this.caller(),
      onVerifying: () => {
        this.verifyingSince = now();
        this.bar?.restart('checking');
      },
      onVerified: (verdict) => {
        this.verifyingSeconds += now() - this.verifyingSince;
        this.hasSurplus ||= Boolean(verdict.result.surplusFiles);
        return this.reportDamage(path, options, verdict);
      },
    };
    try {
      for await (const batch of fillFiles(path, options, caller, rehearsed)) {
        for (const result of batch) this.add(result);
        if (this.invocation.json) await this.say(batch.map(jsonLine).join(''), this.jsonFd);
      }
    } finally {
      this.endBar();
    }
  }

  async check(start: (caller: Caller) => Promise<Verdict>): Promise<Verdict> {
    const bytesBefore = this.checkedBytes;
    const onProgress = (progress: Progress): void => {
      this.checkedBytes = bytesBefore + progress.bytes;
      this.bar?.showProgress(progress);
    };
    return start({ ...this.caller(), onProgress }).finally(() => this.endBar());
  }

  /** The totals of all that has been written so far. */
  totals(): FillTotals {
    return { ...this.sums, seconds: now() - this.started - this.verifyingSeconds };
  }

  /** The totals of all that --verify has read so far. */
  readBack(): Pace {
    return { bytes: this.sums.bytes + this.keptBytes, seconds: this.verifyingSeconds };
  }

  async reportFaults(path: string, options: Options, verdict: Verdict): Promise<void> {
    const { result, overview, suggestsOtherJob } = verdict;
    if (overview) await this.reportDamage(path, options, verdict);
    else await this.say(faultSummary(path, result));
    if (suggestsOtherJob) await this.say(otherJobHint(overview !== undefined));
  }

  say(text: string, fd: number = STDERR): Promise<void> {
    this.bar?.clear();
    return print(fd, text);
  }

  /** Like `say`, but for a text that --quiet suppresses. */
  async tell(text: string): Promise<void> {
    if (!this.isSilent) await this.say(text);
  }

  private add(result: FillResult): void {
    const { sums } = this;
    const { bytes, rows, kept } = result;
    this.longestFile = Math.max(this.longestFile, bytes);
    if (kept) {
      sums.keptFiles++;
      this.keptBytes += bytes;
      return;
    }
    sums.files++;
    sums.bytes += bytes;
    sums.last = result;
    if (rows !== undefined) sums.rows = (sums.rows ?? 0) + rows;
  }

  private endBar(): void {
    this.bar?.clear();
    this.bar?.restart();
  }

  private async warn(warning: string): Promise<void> {
    if (this.warned.has(warning)) return;
    this.warned.add(warning);
    await this.tell(`fastfill: warning: ${printable(warning)}\n`);
  }

  private async reportDamage(path: string, options: Options, verdict: Verdict): Promise<void> {
    const { result, overview } = verdict;
    if (result.ok || !overview) return;
    const style = { isSet: isSet(options), showsMap: isTerminal(STDERR) };
    await this.say(damageSummary(path, result, overview, style));
  }
}
