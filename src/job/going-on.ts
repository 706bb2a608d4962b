// Tells the user of an interrupted job how to end with every file right. The advice is always the
// same job with a few options changed. A job file would not do, since it may hold other jobs too.
import { appendNote } from '../errors';
import { enable, joinTexts, msg, option, type Text } from '../messages';
import type { Findings } from '../options/read';
import { hasCode } from '../system/fs';
import type { Caller, Changes } from './caller';

/** The failures after which the same job may succeed, perhaps once there is more room. */
const PASSING = ['ABORT_ERR', 'ERR_VERIFY_FAILED', 'ENOSPC', 'EDQUOT', 'EIO'];

const NO_WAY: Changes = { force: undefined, resume: undefined, repair: undefined };
export const START_AGAIN: Changes = { ...NO_WAY, force: true };

const advised = new WeakSet<Error>();

/** --resume goes by length alone, so it is advised only if every file of that length is right. */
export function wayToGoOn(
  error: Error,
  given: Record<string, unknown>,
  findings: Findings,
): Changes {
  if (findings.hasPartOfFile) return START_AGAIN;
  const mayLeaveWrongFiles = given.force || given.repair || given.inPlace || findings.hasWrongFile;
  const isRepair = mayLeaveWrongFiles || hasCode(error, 'ERR_VERIFY_FAILED');
  return isRepair ? { ...NO_WAY, repair: true } : { ...NO_WAY, resume: true };
}

function forLibrary(changes: Changes): Text {
  const options = Object.entries(changes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => (value === true ? enable(name) : option(name, value)));
  return msg`To go on, run it again with ${joinTexts(options, ', ')}.`;
}

/** The advice must be an error's last note, because the command puts it on a line of its own. */
export function adviseGoingOn(error: Error, changes: Changes, caller: Caller): void {
  if (!hasCode(error, ...PASSING) || advised.has(error)) return;
  advised.add(error);
  appendNote(error, (caller.wordGoingOn ?? forLibrary)(changes));
}
