// Builds the results and warnings that a job reports about its files.

import { type Engine, LOSSES, type Settings } from '../engine/engine';
import { enable, msg, type Text } from '../messages';
import type { IndexRange } from '../plan/files';
import type { Work } from '../preflight/preflight';
import type { FillResult } from '../types';

const LOSS_NAMES: Array<[number, string]> = [
  [LOSSES.owner, 'owner'],
  [LOSSES.group, 'group'],
  [LOSSES.mode, 'mode'],
  [LOSSES.acl, 'access list'],
  [LOSSES.attributes, 'extended attributes or flags'],
  [LOSSES.unseen, 'access list and attributes, if it had any,'],
];

export function lossWarning(lost: number): Text {
  const names = LOSS_NAMES.filter(([bit]) => lost & bit).map(([, name]) => name);
  const access = lost & LOSSES.mode ? ', so access is narrower' : '';
  return msg`The old file's ${names.join(' and ')} could not be kept${access}. ${enable('inPlace')} would keep everything.`;
}

/** Returns the results of files that --resume keeps. Their rows are not counted, which is slow. */
export function keptResults(
  { plan, files }: Work,
  { first, end }: IndexRange,
  { name: engine }: Engine,
  { allocation }: Settings,
): FillResult[] {
  const results: FillResult[] = [];
  for (let index = first; index < end; index++) {
    const path = files.names.nameOf(index);
    const bytes = files.lengthOf(index);
    const result: FillResult = {
      path,
      bytes,
      seconds: 0,
      engine,
      io: 'none',
      allocation,
      synced: false,
      kept: true,
    };
    if (plan.seed !== undefined) result.seed = files.seedOf?.(index) ?? plan.seed;
    if (plan.recipe.mime) result.mime = plan.recipe.mime;
    results.push(result);
  }
  return results;
}
