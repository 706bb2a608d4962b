// Runs what the command line asked for, and prints the outcome. Resolves to the exit status.
import { check, fill, fillEach } from '../index';
import { now } from '../system/wait';
import type { CheckOptions, FillManyOptions, FillResult, Progress } from '../types';
import type { Invocation } from './arguments';
import { isTerminal, jsonLine, print, STDERR, STDOUT } from './output';
import { ProgressBar } from './progress-bar';
import { checkSummary, fillSummary } from './summary';

const JSON_BUFFERED = 16 << 10;

export function jsonDescriptor({ file, check }: Pick<Invocation, 'file' | 'check'>): number {
  return file === '-' && !check ? STDERR : STDOUT;
}

function wantsBar({ file, check, progress, quiet }: Invocation): boolean {
  const dataOnScreen = file === '-' && !check && isTerminal(STDOUT);
  return progress && !quiet && !dataOnScreen && process.env.TERM !== 'dumb' && isTerminal(STDERR);
}

async function* resultsOf(file: string, options: CheckOptions): AsyncGenerator<FillResult> {
  if (options.count === undefined && options.split === undefined) yield fill(file, options);
  else yield* fillEach(file, options as FillManyOptions);
}

async function runFill(
  invocation: Invocation,
  options: CheckOptions,
  bar?: ProgressBar,
): Promise<number> {
  const { file, json, quiet } = invocation;
  const jsonFd = jsonDescriptor(invocation);
  const onProgress = bar && ((progress: Progress) => bar.update(progress));
  const started = now();
  const totals = { files: 0, bytes: 0, seconds: 0 };
  let last: FillResult | undefined;
  let lines = '';
  const flushLines = async (): Promise<void> => {
    bar?.clear();
    await print(jsonFd, lines);
    lines = '';
  };
  try {
    for await (last of resultsOf(file, { ...options, onProgress })) {
      totals.files++;
      totals.bytes += last.bytes;
      if (json) lines += jsonLine(last);
      if (lines.length > JSON_BUFFERED || (json && last.seconds > 0.1)) await flushLines();
    }
  } finally {
    await flushLines();
  }
  if (!last || quiet || (json && jsonFd === STDERR)) return 0;

  totals.seconds = totals.files === 1 ? last.seconds : now() - started;
  const drawnSeed = options.seed === undefined ? last.seed?.split('/')[0] : undefined;
  if (last.warning) await print(STDERR, `fastfill: warning: ${last.warning}\n`);
  await print(STDERR, fillSummary(totals.files === 1 ? last.path : file, totals, last, drawnSeed));
  return 0;
}

async function runCheck(
  invocation: Invocation,
  options: CheckOptions,
  bar?: ProgressBar,
): Promise<number> {
  const { file, json, quiet } = invocation;
  const started = now();
  let bytes = 0;
  const onProgress = (progress: Progress): void => {
    bytes = progress.bytes;
    bar?.update(progress);
  };
  const result = await check(file, { ...options, onProgress }).finally(() => bar?.clear());
  if (json) await print(STDOUT, jsonLine(result));
  if (!quiet || !result.ok) {
    await print(STDERR, checkSummary(file, result, { files: 1, bytes, seconds: now() - started }));
  }
  return result.ok ? 0 : 1;
}

export function run(invocation: Invocation, signal: AbortSignal): Promise<number> {
  const bar = wantsBar(invocation) ? new ProgressBar() : undefined;
  return (invocation.check ? runCheck : runFill)(
    invocation,
    { ...invocation.options, signal },
    bar,
  );
}
