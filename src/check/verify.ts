// Implements --verify, which reads back from the device what a job has just written and flushed.

import { FastfillError } from '../errors';
import type { Filling, LastStep } from '../job/fill';
import { correctedBy, enable, msg, type Text } from '../messages';
import type { Plan } from '../plan/plan';
import { counted, quote } from '../printable';
import { now } from '../system/wait';
import type { CheckResult } from '../types';
import { type CheckCaller, checkPlanned } from './check-files';
import type { ReadOrigin } from './device-reads';

const WARNINGS = {
  device: undefined,
  cache:
    'The check could not read past the cache here, so it says little about the device. Mount the volume again, and check once more.',
  unknown:
    'The check may not have read past the cache here, since a server or the file system can have one of its own. To be sure of the device, check once more after that cache is emptied.',
};
const NOTHING_WRITTEN = correctedBy(
  { reserve: undefined, sparse: undefined, random: true },
  msg`These zeros were perhaps never written, so the check may have read nothing from the device. To test the device, pass ${enable('random')}.`,
);

function warningAbout(origin: ReadOrigin, { recipe }: Plan): Text | undefined {
  return origin !== 'device' && recipe.unwritten ? NOTHING_WRITTEN : WARNINGS[origin];
}

function failure(path: string, report: CheckResult): FastfillError {
  const { damagedBytes = 0, missingFiles = 0 } = report;
  const faults = [`${counted(damagedBytes, 'byte')} damaged`];
  if (missingFiles > 0) faults.push(`${counted(missingFiles, 'file')} missing`);
  const message = `${quote(path)} does not read back as it was written: ${faults.join(', ')}.\nThe files are left as they are.`;
  return new FastfillError('ERR_VERIFY_FAILED', message, { path, report });
}

/** The step rejects if any byte is wrong. Otherwise it gives a warning if the check proves little. */
export function verifying({ job, plan, engine }: Filling, caller: CheckCaller): LastStep {
  // --io and --rate apply only to the writing. The check always tries to reach the device.
  const tuning = { ...plan.tuning, io: undefined, rate: undefined };
  const checkPlan = { ...plan, tuning, findsAllDamage: true };
  return async (files, last) => {
    caller.onVerifying?.();
    const started = now();
    const verdict = await checkPlanned(checkPlan, files, engine, caller);
    await caller.onVerdict?.(job, verdict);
    if (!verdict.result.ok) throw failure(plan.path, verdict.result);
    last.verified = { bytes: verdict.result.checkedBytes ?? 0, seconds: now() - started };
    return warningAbout(verdict.origin, plan);
  };
}
