// Gives the warnings that are known before a job writes its first byte.

import { refuseWarnings } from '../errors';
import { renderText, type Text } from '../messages';
import { olderFileWarnings } from '../preflight/leftovers';
import type { Work } from '../preflight/preflight';
import { TimeSlicer } from '../system/wait';
import type { Caller } from './caller';

/**
 * Reports the warnings to the caller, and returns those that concern the whole job. With `strict`,
 * it throws the first one as an error instead.
 */
export async function warnBeforeWriting(
  { plan, files, range, sweepNote }: Work,
  caller: Caller,
): Promise<Text[]> {
  const aboutJob = [...plan.warnings];
  aboutJob.push(...(await olderFileWarnings(plan, files, new TimeSlicer(caller.signal))));
  const aboutFile = (index: number): Text[] => {
    const { warning } = files.fileAt(index).content;
    return warning ? [warning] : [];
  };
  if (plan.isStrict) {
    refuseWarnings(aboutJob);
    const end = plan.count === undefined ? Math.min(range.end, range.first + 1) : range.end;
    await new TimeSlicer(caller.signal).forEach(range.first, end, (index) =>
      refuseWarnings(aboutFile(index)),
    );
  }
  // This note says nothing against the job's own files, so `strict` lets it pass.
  if (sweepNote) aboutJob.push(sweepNote);
  if (!caller.onWarning || range.first === range.end) return aboutJob;
  for (const warning of [...aboutJob, ...aboutFile(range.first)]) {
    await caller.onWarning(renderText(warning, caller.audience));
  }
  return aboutJob;
}
