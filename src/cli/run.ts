// Runs the job that the command line asks for, and prints its summary.
import { info } from '../api/info';
import { checkFiles } from '../check/check-files';
import { type Options, readFileOptions } from '../options/read';
import { printable } from '../printable';
import { STDOUT } from '../system/descriptors';
import { now } from '../system/wait';
import { toPath } from '../values/option';
import type { Invocation } from './arguments';
import { checkAgainAdvice, checkLoadedAdvice } from './check-again';
import { jsonLine, print } from './output';
import { Reporter } from './reporter';
import { runLoaded } from './run-loaded';
import { checkSummary, fillSummary, remarkOnZeros, verifySummary } from './summary';

/** From this size on, the user is told if the addon is missing, because the job is much slower. */
const LARGE_JOB = 100e6;
const SAVE_NOTE = 'Tip: --save FILE records a job for later checks.';

async function fill(invocation: Invocation, options: Options, reporter: Reporter): Promise<number> {
  const { file } = invocation;
  await reporter.fill(file, options);
  const totals = reporter.totals();
  const { last, files, keptFiles, bytes } = totals;
  if (files + keptFiles === 0) {
    await reporter.tell(`${printable(file)}: this part has none of the files\n`);
    return 0;
  }

  const remedy = last?.engine === 'node' && bytes >= LARGE_JOB && info(options).remedy;
  if (remedy) {
    await reporter.tell(
      `fastfill: note: the addon did not load, so the slower Node engine ran. ${remedy}\n`,
    );
  }
  const drawnSeed = options.seed === undefined ? last?.seed?.split('/')[0] : undefined;
  const onlyFile = files === 1 && keptFiles === 0 ? last : undefined;
  const seconds = onlyFile?.seconds ?? totals.seconds;
  const name = onlyFile?.path ?? file;
  const remark = remarkOnZeros(name, options);
  await reporter.tell(fillSummary(name, { ...totals, seconds }, drawnSeed, remark));
  if (!options.verify) return 0;

  const { longestFile, hasSurplus } = reporter;
  const written = { bytes, longestFile, drawnSeed, hasSurplus };
  const advice =
    options.save === undefined
      ? `${SAVE_NOTE} ${checkAgainAdvice(invocation, options, written)}`
      : checkLoadedAdvice(options.save, undefined, hasSurplus);
  await reporter.tell(`${verifySummary(reporter.readBack())} ${advice}`);
  return 0;
}

async function check(
  invocation: Invocation,
  options: Options,
  reporter: Reporter,
): Promise<number> {
  const { file, json, quiet } = invocation;
  const started = now();
  const verdict = await reporter.check((caller) => checkFiles(file, options, caller));
  const { result } = verdict;
  if (json) await print(STDOUT, jsonLine(result));
  if (!result.ok) {
    await reporter.reportFaults(file, options, verdict);
    return 1;
  }
  const pace = { bytes: reporter.checkedBytes, seconds: now() - started };
  if (!quiet) await reporter.say(checkSummary(file, result, pace));
  return 0;
}

export function run(invocation: Invocation, signal: AbortSignal): Promise<number> {
  if (invocation.load !== undefined) return runLoaded(invocation, signal);
  toPath(invocation.file, 'the file');
  const options = readFileOptions({ ...invocation.options, signal });
  options.warnings.unshift(...invocation.warnings);
  const reporter = new Reporter(invocation, signal);
  return (invocation.check ? check : fill)(invocation, options, reporter);
}
