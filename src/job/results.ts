// Builds the results, warnings and errors that a job reports about its files.

import { type Engine, LOSSES, type Report, type Settings } from '../engine/engine';
import { AbortError, appendNote, type FastfillError } from '../errors';
import { enable, msg, type Text } from '../messages';
import type { IndexRange } from '../plan/files';
import type { Names } from '../plan/names';
import type { Work } from '../preflight/preflight';
import { grouped, quote } from '../printable';
import { systemError } from '../system/failure';
import type { FillResult } from '../types';
import type { Batch } from './batches';

export const NAME_NOT_DURABLE = 'The file is complete, but its name may not survive a power cut.';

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

/** Returns the error for a report's failure, with a note on the state in which the file is left. */
export function errorOf(batch: Batch, report: Report, signal?: AbortSignal): Error | undefined {
  const { failure, outcomes } = report;
  if (!failure) return undefined;
  const name = batch.files[failure.task].path;
  const { access } = batch.tasks[failure.task];
  const error =
    failure.code === 'ECANCELED' ? new AbortError(signal) : systemError(failure, name, 'write');
  if (failure.task < outcomes.length) {
    appendNote(error, NAME_NOT_DURABLE);
  } else if (failure.opened && access === 'part') {
    appendNote(error, `This part of ${quote(name)} is incomplete: run it again.`);
  } else if (failure.opened && access === 'inPlace') {
    appendNote(
      error,
      `${quote(name)} is left incomplete, and holds only the first part of the content.`,
    );
  }
  return error;
}

/**
 * Tells in a set's error which files are complete: those from `first` up to, but not with, `end`.
 */
export function noteCompleted(
  error: FastfillError | AbortError,
  names: Names,
  first: number,
  end: number,
): void {
  const completed = end - first;
  error.completed = completed;
  if (completed === 0) {
    appendNote(error, 'No file is complete.');
    return;
  }
  const last = completed > 1 ? ` to ${quote(names.nameOf(end - 1))}` : '';
  const tally = `${grouped(completed)} of ${grouped(names.count)}`;
  appendNote(error, `Complete: ${tally}, ${quote(names.nameOf(first))}${last}.`);
}
