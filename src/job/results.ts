// What a job tells its caller about each file, and about a failure.

import { LOSSES, type Report } from '../engine/engine';
import { AbortError, appendNote, type FastfillError } from '../errors';
import { enable, msg, type Text } from '../messages';
import type { Names } from '../plan/names';
import { grouped, quote } from '../printable';
import { systemError } from '../system/failure';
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
  return msg`The old file's ${names.join(' and ')} could not be kept${access}. ${enable('inPlace')} keeps all.`;
}

/** The error of a report that has a failure, with the state that its file is left in. */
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
    appendNote(error, `${quote(name)} is left incomplete, with only its start.`);
  }
  return error;
}

/** The files from `first` to before `end` are complete. */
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
