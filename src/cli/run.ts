// Runs the job that the command line asks for, and prints its summary.
import { info } from '../api/info';
import type { OneJob } from '../job/fill';
import type { JobFile } from '../job-file/run';
import { type Options, readFileOptions } from '../options/read';
import { counted, printable } from '../printable';
import { STDOUT } from '../system/descriptors';
import { toPath } from '../values/option';
import type { Invocation } from './arguments';
import { checkAgainAdvice, checkLoadedAdvice } from './next-command';
import { jsonLine, print } from './output';
import { Reporter } from './reporter';
import { checkSummary, fillSummary, remarkOnZeros, verifySummary } from './summary';

/** From this size on, the user is told if the addon is missing, because the job is much slower. */
const LARGE_JOB = 100e6;
const SAVE_NOTE = 'Tip: --save FILE records a job for later checks.';

async function summarizeFill(
  invocation: Invocation,
  options: Options,
  reporter: Reporter,
): Promise<void> {
  const { file } = invocation;
  const totals = reporter.totals();
  const { last, files, keptFiles, bytes } = totals;
  if (files + keptFiles === 0) {
    await reporter.tell(`${printable(file)}: this part has none of the files\n`);
    return;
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
  if (options.part && options.save !== undefined) {
    await reporter.tell(`${printable(options.save)}: the whole job is saved, not only this part\n`);
  }
  if (!options.verify) return;

  const { longestFile, hasSurplus } = reporter;
  const written = { bytes, longestFile, drawnSeed, hasSurplus };
  const advice =
    options.save === undefined
      ? `${SAVE_NOTE} ${checkAgainAdvice(invocation, options, written)}`
      : checkLoadedAdvice({ ...invocation, load: options.save }, hasSurplus);
  await reporter.tell(`${verifySummary(reporter.readBack)} ${advice}`);
}

async function summarizeJobFile(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { file, options } = invocation;
  await reporter.tell(fillSummary(file, reporter.totals()));
  if (!options.verify) return;
  const advice = checkLoadedAdvice(invocation, reporter.hasSurplus);
  await reporter.tell(`${verifySummary(reporter.readBack)} ${advice}`);
}

async function summarizeCheck(
  { file, json, quiet }: Invocation,
  reporter: Reporter,
): Promise<void> {
  const { checked, wrongJobs } = reporter;
  const pace = reporter.checkPace();
  if (json) await print(STDOUT, jsonLine(checked));
  if (checked.ok && !quiet) await reporter.say(checkSummary(file, checked, pace));
  if (checked.ok || pace.jobs === undefined) return;
  await reporter.say(
    `${printable(file)}: faults in ${wrongJobs} of ${counted(pace.jobs, 'job')}\n`,
  );
}

function jobOf(invocation: Invocation, signal: AbortSignal): OneJob | JobFile {
  const { file, load, root, warnings } = invocation;
  const purpose = invocation.check ? 'check' : 'write';
  if (load !== undefined) {
    return { jobFile: file, purpose, options: { ...invocation.options, root }, warnings };
  }
  toPath(file, 'the file');
  const options = readFileOptions({ ...invocation.options, signal });
  options.warnings.unshift(...warnings);
  return { path: file, options, purpose };
}

/** Resolves to the exit status. */
export async function run(invocation: Invocation, signal: AbortSignal): Promise<number> {
  const job = jobOf(invocation, signal);
  const reporter = new Reporter(invocation, signal);
  await reporter.follow(job);
  if (invocation.check) await summarizeCheck(invocation, reporter);
  else if ('jobFile' in job) await summarizeJobFile(invocation, reporter);
  else await summarizeFill(invocation, job.options, reporter);
  return reporter.checked.ok ? 0 : 1;
}
