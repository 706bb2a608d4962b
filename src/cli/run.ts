// Runs what the command line asked for, and prints the outcome. Resolves to the exit status.
import { info } from '../api/info';
import { checkFiles } from '../check/check-files';
import type { Verdict } from '../check/tally';
import type { Caller } from '../job/caller';
import { fillFiles } from '../job/fill';
import { isSet, type Options, readFileOptions } from '../options/read';
import { toPath } from '../options/values';
import { printable } from '../printable';
import { descriptorNamed, STDERR, STDOUT } from '../system/descriptors';
import { environment } from '../system/environment';
import { now } from '../system/wait';
import type { FillResult, Progress } from '../types';
import type { Invocation } from './arguments';
import { checkAgainAdvice } from './check-again';
import { damageSummary } from './damage-summary';
import { isTerminal, jsonLine, mayBeTerminal, print } from './output';
import { ProgressBar } from './progress-bar';
import { checkSummary, fillSummary, otherJobHint, type RunTotals, verifySummary } from './summary';

/** From here on, the Node engine costs time that a user notices. */
const LARGE_JOB = 100e6;

/** The descriptor that the content goes to, if it goes to one. */
export function dataDescriptor({ file, check }: Pick<Invocation, 'file' | 'check'>): unknown {
  if (check || file === undefined) return undefined;
  return file === '-' ? STDOUT : descriptorNamed(file);
}

export function jsonDescriptor(invocation: Pick<Invocation, 'file' | 'check'>): number {
  return dataDescriptor(invocation) === STDOUT ? STDERR : STDOUT;
}

function barFor(invocation: Invocation): ProgressBar | undefined {
  const { progress, noProgress, quiet } = invocation;
  if (noProgress || (quiet && !progress)) return undefined;
  const data = dataDescriptor(invocation);
  const dataOnScreen = data === STDERR || (data === STDOUT && isTerminal(STDOUT));
  const mayRedraw = !dataOnScreen && environment('TERM') !== 'dumb' && mayBeTerminal(STDERR);
  const mayAddLines = progress === true && data !== STDERR;
  return mayRedraw || mayAddLines ? new ProgressBar(mayRedraw, mayAddLines) : undefined;
}

/** One run of the command. */
class Run {
  private readonly bar: ProgressBar | undefined;
  private readonly started = now();
  /** Whether standard error must stay free of warnings and summaries. */
  private readonly isSilent: boolean;
  private readonly jsonFd: number;
  private readonly warned = new Set<string>();
  /** When the check of --verify started. */
  private writingEnded?: number;
  private hasSurplus = false;
  private longestFile = 0;

  constructor(
    private readonly invocation: Invocation,
    private readonly options: Options,
  ) {
    const { quiet, json } = invocation;
    this.bar = barFor(invocation);
    this.jsonFd = jsonDescriptor(invocation);
    const isTaken = dataDescriptor(invocation) === STDERR || (json && this.jsonFd === STDERR);
    this.isSilent = Boolean(quiet || isTaken);
  }

  async fill(): Promise<number> {
    const { file, json } = this.invocation;
    const totals: RunTotals = { files: 0, bytes: 0, seconds: 0 };
    let last: FillResult | undefined;
    try {
      for await (const batch of fillFiles(file, this.options, this.caller())) {
        for (const { bytes, rows } of batch) {
          totals.bytes += bytes;
          this.longestFile = Math.max(this.longestFile, bytes);
          if (rows !== undefined) totals.rows = (totals.rows ?? 0) + rows;
        }
        totals.files += batch.length;
        last = batch.at(-1) ?? last;
        if (json) await this.say(batch.map(jsonLine).join(''), this.jsonFd);
      }
    } finally {
      this.bar?.clear();
    }
    if (this.isSilent) return 0;
    if (last) await this.summarise(totals, last);
    else await this.say(`${printable(file)}: this part has none of the files\n`, STDERR);
    return 0;
  }

  async check(): Promise<number> {
    const { file, json, quiet } = this.invocation;
    let bytes = 0;
    const onProgress = (progress: Progress): void => {
      bytes = progress.bytes;
      this.bar?.showProgress(progress);
    };
    const caller = { ...this.caller(), onProgress };
    const verdict = await checkFiles(file, this.options, caller).finally(() => this.bar?.clear());
    const { result, overview } = verdict;
    if (json) await print(STDOUT, jsonLine(result));
    if (overview && !result.ok) {
      await this.reportDamage(verdict);
    } else if (!quiet || !result.ok) {
      await this.say(
        checkSummary(file, result, { files: 1, bytes, seconds: now() - this.started }),
      );
    }
    if (verdict.suggestsOtherJob) await this.say(otherJobHint(overview !== undefined));
    return result.ok ? 0 : 1;
  }

  private caller(): Caller {
    const { bar } = this;
    return {
      audience: 'command',
      signal: this.options.signal,
      onProgress: bar && ((progress) => bar.showProgress(progress)),
      onPlanning: (done, count) => bar?.showPlanning(done, count),
      onWarning: (warning) => this.warn(warning),
      onVerifying: () => {
        this.writingEnded = now();
        bar?.restart('checking');
      },
      onVerified: (verdict) => {
        this.hasSurplus = Boolean(verdict.result.surplusFiles);
        return this.reportDamage(verdict);
      },
    };
  }

  private say(text: string, fd: number = STDERR): Promise<void> {
    this.bar?.clear();
    return print(fd, text);
  }

  private async warn(warning: string): Promise<void> {
    if (this.isSilent || this.warned.has(warning)) return;
    this.warned.add(warning);
    await this.say(`fastfill: warning: ${printable(warning)}\n`);
  }

  private async reportDamage({ result, overview }: Verdict): Promise<void> {
    if (result.ok || !overview) return;
    const style = { isSet: isSet(this.options), showsMap: isTerminal(STDERR) };
    await this.say(damageSummary(this.invocation.file, result, overview, style));
  }

  private async summarise(counts: RunTotals, last: FillResult): Promise<void> {
    const { invocation, options, writingEnded } = this;
    const isOneFile = counts.files === 1;
    const seconds = isOneFile ? last.seconds : (writingEnded ?? now()) - this.started;
    const drawnSeed = options.seed === undefined ? last.seed?.split('/')[0] : undefined;
    const remedy = last.engine === 'node' && counts.bytes >= LARGE_JOB && info(options).remedy;
    if (remedy) {
      await this.say(
        `fastfill: note: the addon did not load, so the slower Node engine ran. ${remedy}\n`,
      );
    }
    await this.say(
      fillSummary(isOneFile ? last.path : invocation.file, { ...counts, seconds }, last, drawnSeed),
    );
    if (writingEnded === undefined) return;
    const { longestFile, hasSurplus } = this;
    const written = { bytes: counts.bytes, longestFile, drawnSeed, hasSurplus };
    const readBack = verifySummary({ ...counts, seconds: now() - writingEnded });
    await this.say(`${readBack} ${checkAgainAdvice(invocation, options, written)}`);
  }
}

export function run(invocation: Invocation, signal: AbortSignal): Promise<number> {
  toPath(invocation.file, 'the file');
  const options = readFileOptions({ ...invocation.options, signal });
  options.warnings.unshift(...invocation.warnings);
  const command = new Run(invocation, options);
  return invocation.check ? command.check() : command.fill();
}
