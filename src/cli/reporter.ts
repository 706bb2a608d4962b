// Prints what happens while the command's jobs run: progress, warnings, JSON lines and damage. It
// also adds up their results for the summary.
import type { Verdict } from '../check/tally';
import { messageOf } from '../errors';
import type { WarningKind } from '../job/caller';
import type { OneJob } from '../job/fill';
import type { JobFile, JobFileCaller } from '../job-file/run';
import { addVerdict } from '../job-file/total';
import { renderText, type Text } from '../messages';
import { runJob } from '../modes';
import { isSet } from '../options/read';
import { printable } from '../printable';
import { descriptorNamed, STDERR, STDOUT } from '../system/descriptors';
import { environment } from '../system/environment';
import { now } from '../system/wait';
import type { CheckResult, FillResult, Progress } from '../types';
import { adviceAfterWarning } from './advice';
import type { Invocation } from './arguments';
import { damageSummary } from './damage-summary';
import { goOnAdvice } from './next-command';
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

function faultsOf({ path, options }: OneJob, { result, overview, error }: Verdict): string {
  if (error) return `fastfill: ${printable(messageOf(error, 'command').split('\n')[0])}\n`;
  if (!overview) return faultSummary(path, result);
  const style = { isSet: isSet(options), showsMap: isTerminal(STDERR) };
  return damageSummary(path, result, overview, style);
}

export class Reporter {
  /** Whether --verify has found older files whose names fit a set's pattern. */
  hasSurplus = false;
  longestFile = 0;
  /** The result of --check, added up over all jobs. */
  checked: CheckResult = { ok: true };
  wrongJobs = 0;
  /** The totals of all that --verify has read so far. */
  readonly readBack: Pace = { bytes: 0, seconds: 0 };
  /** The number of jobs that have ended, if they come from a job file. */
  private jobs?: number;
  private checkedBytes = { earlierJobs: 0, total: 0 };
  private readonly sums: Omit<FillTotals, 'seconds'> = { files: 0, bytes: 0, keptFiles: 0 };
  private readonly bar: ProgressBar | undefined;
  private readonly started = now();
  /** Warnings and summaries are left out under --quiet, and if data goes to standard error. */
  private readonly isSilent: boolean;
  private readonly jsonFd: number;
  private readonly warned = new Set<string>();
  private lastWarning = Promise.resolve();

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
    if (invocation.load !== undefined) this.jobs = 0;
    if (invocation.options.repair) this.sums.replacedFiles = 0;
  }

  async follow(job: OneJob | JobFile): Promise<void> {
    try {
      for await (const batch of runJob(job, this.caller(job))) {
        for (const result of batch) this.add(result);
        if (this.invocation.json) await this.say(batch.map(jsonLine).join(''), this.jsonFd);
      }
    } finally {
      await this.lastWarning;
      this.bar?.clear();
    }
  }

  /** The totals of all that has been written so far. */
  totals(): FillTotals {
    const seconds = now() - this.started - this.readBack.seconds;
    return { ...this.sums, seconds, jobs: this.jobs };
  }

  /** The totals of all that --check has read so far. */
  checkPace(): Pace {
    return { bytes: this.checkedBytes.total, seconds: now() - this.started, jobs: this.jobs };
  }

  say(text: string, fd: number = STDERR): Promise<void> {
    this.bar?.clear();
    return print(fd, text);
  }

  /** Like `say`, but for a text that --quiet suppresses. */
  async tell(text: string): Promise<void> {
    if (!this.isSilent) await this.say(text);
  }

  private caller(started: OneJob | JobFile): JobFileCaller {
    const { bar, checkedBytes } = this;
    const { check } = this.invocation;
    const onProgress = (progress: Progress): void => {
      checkedBytes.total = checkedBytes.earlierJobs + progress.bytes;
      bar?.showProgress(progress);
    };
    return {
      audience: 'command',
      signal: this.signal,
      // Progress costs a timer, and a wait before the last name, so it is asked for only if needed.
      onProgress: bar || check ? onProgress : undefined,
      onPlanning: (done, count) => bar?.showPlanning(done, count),
      onWarning: (warning, kind) => this.warn(warning, kind),
      onCleaningUp: noteCleanUpProgress,
      wordGoingOn: (changes) =>
        goOnAdvice(this.invocation, changes, 'path' in started ? started.options : undefined),
      onVerifying: () => bar?.restart('checking'),
      onRepairReading: (isReading) => bar?.restart(isReading ? 'checking' : undefined),
      onVerdict: (job, verdict) =>
        check ? this.reportCheck(job, verdict) : this.reportVerify(job, verdict),
      onJobEnded: () => {
        this.jobs = (this.jobs ?? 0) + 1;
        checkedBytes.earlierJobs = checkedBytes.total;
        bar?.clear();
        bar?.restart();
      },
    };
  }

  private add(result: FillResult): void {
    const { sums } = this;
    const { bytes, rows, kept, replaced, verified } = result;
    this.readBack.bytes += verified?.bytes ?? 0;
    this.readBack.seconds += verified?.seconds ?? 0;
    this.longestFile = Math.max(this.longestFile, bytes);
    if (kept) {
      sums.keptFiles++;
      return;
    }
    sums.files++;
    sums.bytes += bytes;
    sums.last = result;
    if (replaced) sums.replacedFiles = (sums.replacedFiles ?? 0) + 1;
    if (rows !== undefined) sums.rows = (sums.rows ?? 0) + rows;
  }

  /** A warning waits for its advice. So warnings queue up, to be printed in their order. */
  private warn(warning: Text, kind: WarningKind): Promise<void> {
    const text = renderText(warning, 'command');
    if (this.isSilent || this.warned.has(text)) return this.lastWarning;
    this.warned.add(text);
    this.lastWarning = this.lastWarning.then(async () => {
      const advice = await adviceAfterWarning(this.invocation.argv, warning, kind, this.signal);
      await this.say(`fastfill: warning: ${printable([text, ...advice].join(' '))}\n`);
    });
    return this.lastWarning;
  }

  private async reportVerify(job: OneJob, verdict: Verdict): Promise<void> {
    this.hasSurplus ||= Boolean(verdict.result.surplusFiles);
    if (!verdict.result.ok) await this.say(faultsOf(job, verdict));
  }

  private async reportCheck(job: OneJob, verdict: Verdict): Promise<void> {
    const { result, overview, suggestsOtherJob } = verdict;
    this.checked = this.jobs === undefined ? result : addVerdict(this.checked, job, verdict);
    if (result.ok) return;
    this.wrongJobs++;
    await this.say(faultsOf(job, verdict));
    if (suggestsOtherJob) await this.say(otherJobHint(overview !== undefined));
  }
}
