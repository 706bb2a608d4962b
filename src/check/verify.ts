// Implements --verify, which reads back from the device what a job has just written and flushed.

import type { Engine } from '../engine/engine';
import { FastfillError } from '../errors';
import type { Caller } from '../job/caller';
import { enable, msg, renderText, type Text } from '../messages';
import type { Plan } from '../plan/plan';
import type { Work } from '../preflight/preflight';
import { counted, quote } from '../printable';
import type { CheckResult } from '../types';
import { checkPlanned } from './check-files';
import type { ReadOrigin } from './device-reads';

const WARNINGS = {
  device: undefined,
  cache:
    'The check could not read past the cache here, so it says little about the device. Mount the volume again, and check once more.',
  unknown:
    'The check may not have read past the cache here, since a server or the file system can have one of its own. To be sure of the device, check once more after that cache is emptied.',
};
const NOTHING_WRITTEN = msg`These zeros were perhaps never written, so the check may have read nothing from the device. To test the device, pass ${enable('random')}.`;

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

/** Rejects if any byte is wrong. Otherwise it resolves to a warning if the check proves little. */
export async function verify(
  { plan, files }: Work,
  engine: Engine,
  caller: Caller,
): Promise<string | undefined> {
  caller.onVerifying?.();
  // The --io and --rate options apply only to the writing. The check always tries to reach the
  // device.
  const tuning = { ...plan.tuning, io: undefined, rate: undefined };
  const verdict = await checkPlanned(
    { ...plan, tuning, findsAllDamage: true },
    files,
    engine,
    caller,
  );
  // After damage there is no warning about the cache, because the files may not have been read in
  // full.
  const doubt = verdict.result.ok ? warningAbout(verdict.origin, plan) : undefined;
  const warning = doubt && renderText(doubt, caller.audience);
  if (warning) await caller.onWarning?.(warning);
  await caller.onVerified?.(verdict);
  if (!verdict.result.ok) throw failure(plan.path, verdict.result);
  return warning;
}
