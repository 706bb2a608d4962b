// --verify: checks the files that a job has just written and flushed, from the device.
import type { Engine } from '../engine/engine';
import { FastfillError } from '../errors';
import type { Work } from '../preflight/preflight';
import { counted, quote } from '../printable';
import type { CheckResult } from '../types';
import type { Caller } from './caller';
import { checkPlanned } from './check';

const FROM_THE_CACHE =
  'The check could not read past the cache here, so it says little about the device. Mount the volume again, and check once more.';

function failure(path: string, report: CheckResult): FastfillError {
  const { damagedBytes = 0, missingFiles = 0 } = report;
  const faults = [`${counted(damagedBytes, 'byte')} damaged`];
  if (missingFiles > 0) faults.push(`${counted(missingFiles, 'file')} missing`);
  const message = `${quote(path)} does not read back as it was written: ${faults.join(', ')}.\nThe files are left as they are.`;
  return new FastfillError('ERR_VERIFY_FAILED', message, { path, report });
}

/** Rejects if anything is wrong. Otherwise resolves to a warning, if there is one. */
export async function verify(
  { plan, files }: Work,
  engine: Engine,
  caller: Caller,
): Promise<string | undefined> {
  caller.onVerifying?.();
  // Whatever suited the writing, the reading goes to the device.
  const tuning = { ...plan.tuning, io: undefined, rate: undefined };
  const verdict = await checkPlanned(
    { ...plan, tuning, findsAllDamage: true },
    files,
    engine,
    caller,
  );
  const warning = verdict.usedCache ? FROM_THE_CACHE : undefined;
  if (warning) await caller.onWarning?.(warning);
  await caller.onVerified?.(verdict);
  if (!verdict.result.ok) throw failure(plan.path, verdict.result);
  return warning;
}
