// Runs what the command line asked for, and prints the outcome. Resolves to the exit status.
import { check, fill, fillEach } from '../index';
import { descriptorNamed, STDERR, STDOUT } from '../system/descriptors';
import { now } from '../system/wait';
import type { CheckOptions, FillManyOptions, FillResult, Progress } from '../types';
import type { Invocation } from './arguments';
import { isTerminal, jsonLine, print } from './output';
import { ProgressBar } from './progress-bar';
import { checkSummary, fillSummary } from './summary';

const JSON_BUFFERED = 16 << 10;

/** The descriptor that the content goes to, if it goes to one. */
export function dataDescriptor({ file, check }: Pick<Invocation, 'file' | 'check'>): unknown {
  if (check || file === undefined) return undefined;
  return file === '-' ? STDOUT : descriptorNamed(file);
}

export function jsonDescriptor(invocation: Pick<Invocation, 'file' | 'check'>): number {
  return dataDescriptor(invocation) === STDOUT ? STDERR : STDOUT;
}

function wantsBar(invocation: Invocation): boolean {
  const { progress, quiet } = invocation;
  const data = dataDescriptor(invocation);
  const dataOnScreen = data === STDERR || (data === STDOUT && isTerminal(STDOUT));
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
  const warnings = new Set<string>();
  const flushLines = async (): Promise<void> => {
    bar?.clear();
    await print(jsonFd, lines);
    lines = '';
  };
  try {
    for await (last of resultsOf(file, { ...options, onProgress })) {
      totals.files++;
      totals.bytes += last.bytes;
      if (last.warning) warnings.add(last.warning);
      if (json) lines += jsonLine(last);
      if (lines.length > JSON_BUFFERED || (json && last.seconds > 0.1)) await flushLines();
    }
  } finally {
    await flushLines();
  }
  if (!last || quiet || dataDescriptor(invocation) === STDERR || (json && jsonFd === STDERR))
    return 0;

  totals.seconds = totals.files === 1 ? last.seconds : now() - started;
  const drawnSeed = options.seed === undefined ? last.seed?.split('/')[0] : undefined;
  for (const warning of warnings) await print(STDERR, `fastfill: warning: ${warning}\n`);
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
