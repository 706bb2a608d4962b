// Runs what the command line asked for, and prints the outcome. Resolves to the exit status.
import { info } from '../api/info';
import type { Caller } from '../job/caller';
import { checkFiles } from '../job/check';
import { fillFiles } from '../job/fill';
import { type Options, readFileOptions } from '../options/read';
import { toPath } from '../options/values';
import { printable } from '../printable';
import { descriptorNamed, STDERR, STDOUT } from '../system/descriptors';
import { environment } from '../system/environment';
import { now } from '../system/wait';
import type { FillResult, Progress } from '../types';
import type { Invocation } from './arguments';
import { isTerminal, jsonLine, print } from './output';
import { ProgressBar } from './progress-bar';
import { checkSummary, fillSummary, type Totals } from './summary';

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
  const redraws = !dataOnScreen && environment('TERM') !== 'dumb' && isTerminal(STDERR);
  return redraws || (progress && data !== STDERR) ? new ProgressBar(redraws) : undefined;
}

function fallbackNote(options: Options): string {
  const { remedy } = info(options);
  return remedy
    ? `fastfill: note: the addon did not load, so the slower Node engine ran. ${remedy}\n`
    : '';
}

function commandCaller({ signal }: Options, bar: ProgressBar | undefined): Caller {
  return {
    audience: 'command',
    signal,
    onProgress: bar && ((progress) => bar.showProgress(progress)),
    onPlanning: (done, count) => bar?.showPlanning(done, count),
  };
}

async function runFill(
  invocation: Invocation,
  options: Options,
  bar?: ProgressBar,
): Promise<number> {
  const { file, json, quiet } = invocation;
  const jsonFd = jsonDescriptor(invocation);
  const started = now();
  const totals: Totals = { files: 0, bytes: 0, seconds: 0 };
  let last: FillResult | undefined;
  const isSilent = quiet || dataDescriptor(invocation) === STDERR || (json && jsonFd === STDERR);
  const printed = new Set<string>();
  const onWarning = async (warning: string): Promise<void> => {
    if (isSilent || printed.has(warning)) return;
    printed.add(warning);
    bar?.clear();
    await print(STDERR, `fastfill: warning: ${printable(warning)}\n`);
  };
  const caller: Caller = { ...commandCaller(options, bar), onWarning };
  try {
    for await (const batch of fillFiles(file, options, caller)) {
      for (last of batch) {
        totals.bytes += last.bytes;
        if (last.rows !== undefined) totals.rows = (totals.rows ?? 0) + last.rows;
      }
      totals.files += batch.length;
      if (!json) continue;
      bar?.clear();
      await print(jsonFd, batch.map(jsonLine).join(''));
    }
  } finally {
    bar?.clear();
  }
  if (!last || isSilent) return 0;

  totals.seconds = totals.files === 1 ? last.seconds : now() - started;
  const drawnSeed = options.seed === undefined ? last.seed?.split('/')[0] : undefined;
  if (last.engine === 'node' && totals.bytes >= LARGE_JOB)
    await print(STDERR, fallbackNote(options));
  await print(STDERR, fillSummary(totals.files === 1 ? last.path : file, totals, last, drawnSeed));
  return 0;
}

async function runCheck(
  invocation: Invocation,
  options: Options,
  bar?: ProgressBar,
): Promise<number> {
  const { file, json, quiet } = invocation;
  const started = now();
  let bytes = 0;
  const onProgress = (progress: Progress): void => {
    bytes = progress.bytes;
    bar?.showProgress(progress);
  };
  const caller = { ...commandCaller(options, bar), onProgress };
  const result = await checkFiles(file, options, caller).finally(() => bar?.clear());
  if (json) await print(STDOUT, jsonLine(result));
  if (!quiet || !result.ok) {
    await print(STDERR, checkSummary(file, result, { files: 1, bytes, seconds: now() - started }));
  }
  return result.ok ? 0 : 1;
}

export function run(invocation: Invocation, signal: AbortSignal): Promise<number> {
  toPath(invocation.file, 'the file');
  const options = readFileOptions({ ...invocation.options, signal });
  options.warnings.unshift(...invocation.warnings);
  return (invocation.check ? runCheck : runFill)(invocation, options, barFor(invocation));
}
