// The list of the ways in which a job can run. The command and the library both enter here, and each
// mode has a folder of its own.
import { checkFiles } from './check/check-files';
import { verifying } from './check/verify';
import { Filling, type OneJob, writeFiles } from './job/fill';
import type { Results } from './job/writer';
import { type JobFile, type JobFileCaller, runJobFile } from './job-file/run';
import { prepareSave } from './job-file/save';
import { PercentJob } from './percent/percent';
import { repairFiles, resumeFiles } from './resume/resume';

/** Yields the results of the files that a job writes. A check reports to `caller.onVerdict`. */
export async function* runJob(job: OneJob | JobFile, caller: JobFileCaller): Results {
  if ('jobFile' in job) return yield* runJobFile(job, caller, runJob);
  if (job.purpose === 'check') {
    const verdict = await checkFiles(job.path, job.options, caller);
    return caller.onVerdict?.(job, verdict);
  }

  const { size, count, split, repair, resume, save, verify } = job.options;
  // This comes before the plan, which would read all of an input that turns out to be a pipe.
  const recorder = save === undefined ? undefined : await prepareSave(job, save);
  const filling = await Filling.of(job, caller, recorder);
  const percent = size.kind === 'percent' ? await PercentJob.of(filling, size) : undefined;

  let results: Results;
  if (repair) results = repairFiles(filling, caller);
  else if (resume) results = resumeFiles(filling);
  else if (!percent) results = writeFiles(filling);
  else if (count !== undefined) results = percent.writeCounted(count);
  else if (split !== undefined) results = percent.writeSplit();
  else results = percent.writeOneFile();

  const lastSteps = [percent?.lastStep, verify ? verifying(filling, caller) : undefined];
  yield* filling.complete(results, lastSteps);
}
