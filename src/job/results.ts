// Builds the results and warnings that a job reports about its files.

import { LOSSES, type Outcome } from '../engine/engine';
import { enable, msg, renderText, type Text } from '../messages';
import type { EngineName, FillResult } from '../types';
import type { Batch } from './batches';
import type { Caller } from './caller';

const LOSS_NAMES: Array<[number, string]> = [
  [LOSSES.owner, 'owner'],
  [LOSSES.group, 'group'],
  [LOSSES.mode, 'mode'],
  [LOSSES.acl, 'access list'],
  [LOSSES.attributes, 'extended attributes or flags'],
  [LOSSES.unseen, 'access list and attributes, if it had any,'],
];

function lossWarning(lost: number): Text {
  const names = LOSS_NAMES.filter(([bit]) => lost & bit).map(([, name]) => name);
  const access = lost & LOSSES.mode ? ', so access is narrower' : '';
  return msg`The old file's ${names.join(' and ')} could not be kept${access}. ${enable('inPlace')} would keep everything.`;
}

/** Reports warnings to the caller, and adds them to a result. */
export function addWarnings(result: FillResult, warnings: Text[], caller: Caller): void {
  for (const warning of warnings) {
    const worded = renderText(warning, caller.audience);
    void caller.onWarning?.(warning, 'remark');
    result.warning = result.warning ? `${result.warning} ${worded}` : worded;
  }
}

interface BatchFacts {
  engine: EngineName;
  mime?: string;
  /** Set if the batch's files have been flushed. It lists the descriptors that were flushed too. */
  flushed?: Array<number | undefined>;
}

export function resultsOf(
  batch: Batch,
  outcomes: Outcome[],
  { engine, mime, flushed }: BatchFacts,
  caller: Caller,
): FillResult[] {
  return outcomes.map(({ seconds, io, allocation, lost }, place) => {
    const { path, content, start, length, seed, rows } = batch.files[place];
    const { access, descriptor } = batch.tasks[place];
    const synced = !!flushed && (access !== 'writeStream' || flushed.includes(descriptor));
    const result: FillResult = { path, bytes: length, seconds, engine, io, allocation, synced };
    if (seed !== undefined) result.seed = seed;
    const wholeRows = rows ?? (length === content.size ? content.rows : undefined);
    if (wholeRows !== undefined) result.rows = wholeRows;
    if (mime) result.mime = mime;
    const endsContent = start + length === content.size;
    if (content.warning && endsContent) addWarnings(result, [content.warning], caller);
    if (lost) addWarnings(result, [lossWarning(lost)], caller);
    return result;
  });
}
