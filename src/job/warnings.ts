// The warnings that are known before a job's first byte.

import { refuseWarnings } from '../errors';
import { renderText, type Text } from '../messages';
import { olderFileWarnings } from '../preflight/leftovers';
import type { Work } from '../preflight/preflight';
import { TimeSlicer } from '../system/wait';
import type { Caller } from './caller';

/** Under `strict`, throws for the first. Returns those about the whole job. */
export async function warnBeforeWriting(
  { plan, files, range }: Work,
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
  if (!caller.onWarning || range.first === range.end) return aboutJob;
  for (const warning of [...aboutJob, ...aboutFile(range.first)]) {
    await caller.onWarning(renderText(warning, caller.audience));
  }
  return aboutJob;
}
