// Words an engine's failure: its cause, what may help, and the state in which the files are left.

import type { Access, Report, Settings, TaskFailure } from '../engine/engine';
import { AbortError, appendNote, type FastfillError } from '../errors';
import type { Names } from '../plan/names';
import { grouped, quote } from '../printable';
import {
  type Advice,
  causeOf,
  codeOf,
  NO_PARTS,
  NO_RENAME,
  type SystemFailure,
  systemError,
} from '../system/failure';
import type { Batch } from './batches';
import type { Leftovers } from './leftovers';

export const NAME_NOT_DURABLE = 'The file is complete, but its name may not survive a power cut.';

/** The ways in which a mount says that it lacks a call. */
const UNSUPPORTED = ['ENOSYS', 'ENOTSUP', 'EOPNOTSUPP', 'EPERM', 'EXDEV'];
/** The ways in which a mount refuses a write that is out of order, or that follows a flush. */
const OUT_OF_ORDER = ['EINVAL', 'ESPIPE', 'EBADF', ...UNSUPPORTED];

const NO_OVERWRITING: Advice = {
  cause: 'this mount does not let an existing file be overwritten',
  remedy: 'Mount the bucket with --allow-overwrite, or choose another name.',
};

const REMOVED: Advice = {
  cause: 'another program has removed it, or its folder, before it was finished',
  remedy: 'Run the job again, and let no program remove *.partial meanwhile.',
};

const NOT_EMPTIED: Advice = {
  cause: causeOf('ERR_WRONG_LENGTH'),
  remedy: 'This mount may be unable to empty an old file. Remove it, and run the job again.',
};

const FAILED_UPLOAD: Advice = {
  cause: 'the mount reported an input/output error',
  remedy:
    "Many mounts report a full or unreachable storage in this way. The mount's log has the cause.",
};

export function isOutOfOrder(failure: SystemFailure, { mayNeedOrder }: Settings): boolean {
  return mayNeedOrder && failure.syscall === 'write' && OUT_OF_ORDER.includes(codeOf(failure));
}

/** Explains the failures whose code alone would mislead. */
function adviceFor(failure: TaskFailure, access: Access, settings: Settings): Advice | undefined {
  const code = codeOf(failure);
  const { syscall, opened } = failure;
  if (syscall === 'rename' && UNSUPPORTED.includes(code)) return NO_RENAME;
  if (code === 'ENOENT' && opened) return REMOVED;
  if (code === 'ERR_WRONG_LENGTH' && access === 'inPlace') return NOT_EMPTIED;
  if (!settings.mayNeedOrder) return undefined;
  // A bucket refuses an existing file when it is opened, written or closed.
  if (access === 'part' && (code === 'EPERM' || isOutOfOrder(failure, settings))) return NO_PARTS;
  const refusesOldFile = access === 'inPlace' && syscall === 'open' && code === 'EPERM';
  if (refusesOldFile && !settings.canRename) return NO_OVERWRITING;
  if (code === 'EIO') return FAILED_UPLOAD;
  return undefined;
}

/** Describes a file that was being written under its final name. */
function stateOf(
  name: string,
  access: Access,
  failure: TaskFailure,
  advice?: Advice,
): string | undefined {
  if (!failure.opened || advice === REMOVED) return undefined;
  if (access === 'part') {
    return `This part of ${quote(name)} is incomplete${advice === NO_PARTS ? '' : ': run it again'}.`;
  }
  if (access !== 'inPlace') return undefined;
  const hasRightStart = failure.code !== 'ERR_WRONG_LENGTH';
  return `${quote(name)} is left incomplete${hasRightStart ? ', and holds only the first part of the content' : ''}.`;
}

/** Returns the error for a report's failure, with a note on the state in which the file is left. */
export function errorOf(
  batch: Batch,
  { failure, outcomes }: Report,
  settings: Settings,
  leftovers: Leftovers,
  signal?: AbortSignal,
): Error | undefined {
  if (!failure) return undefined;
  const name = batch.files[failure.task].path;
  const task = batch.tasks[failure.task];
  const { access } = task;
  const advice = adviceFor(failure, access, settings);
  const error =
    failure.code === 'ECANCELED'
      ? new AbortError(signal)
      : systemError(failure, name, 'write', advice);
  const isNamed = failure.task < outcomes.length;
  const state = isNamed ? NAME_NOT_DURABLE : stateOf(name, access, failure, advice);
  if (state) appendNote(error, state);
  const explained = access === 'inPlace' && failure.opened ? task : undefined;
  for (const sentence of leftovers.describe(explained)) appendNote(error, sentence);
  return error;
}

/** Tells in a set's error which files are complete: `completed` of them, from `first` on. */
export function noteCompleted(
  error: FastfillError | AbortError,
  names: Names,
  first: number,
  completed: number,
): void {
  error.completed = completed;
  if (completed === 0) {
    appendNote(error, 'No file is complete.');
    return;
  }
  const last = completed > 1 ? ` to ${quote(names.nameOf(first + completed - 1))}` : '';
  const tally = `${grouped(completed)} of ${grouped(names.count)}`;
  appendNote(error, `Complete: ${tally}, ${quote(names.nameOf(first))}${last}.`);
}
