// Decides whether a job goes on after a failure that was not the file's own fault.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Group, Report, Task, TaskFailure } from '../engine/engine';
import type { Work } from '../preflight/preflight';
import { codeOf } from '../system/failure';
import { deviceOf } from '../system/storage';
import { isOutOfOrder } from './failures';
import type { JobSettings } from './settings';

/** A request that has ended. */
export interface Attempt {
  tasks: Task[];
  groups: Group[];
  settings: JobSettings;
  report: Report;
}

/** Returns the failure, unless it came after its file had got its name. */
function failureBeforeNaming({ failure, outcomes }: Report): TaskFailure | undefined {
  return failure && failure.task >= outcomes.length ? failure : undefined;
}

function groupOf({ groups }: Attempt, task: number): Group | undefined {
  return groups.find(({ first, end }) => first <= task && task < end);
}

/** Whether a file may have failed only because other files of the job took what it needed. */
function ranShort(attempt: Attempt): boolean {
  const failure = failureBeforeNaming(attempt.report);
  if (!failure || !groupOf(attempt, failure.task)) return false;
  // Only temporary files have given their space back by now.
  const hasFreedSpace = attempt.tasks[failure.task].access === 'atomic';
  const code = codeOf(failure);
  return code === 'EMFILE' || (hasFreedSpace && (code === 'ENOSPC' || code === 'EDQUOT'));
}

/** Whether the mount has turned out to need writes in order, and the job has not kept to that. */
function wroteOutOfOrder({ tasks, settings, report }: Attempt): boolean {
  const failure = failureBeforeNaming(report);
  if (!failure || tasks[failure.task].access !== 'atomic') return false;
  return (
    isOutOfOrder(failure, settings) && (settings.io !== 'buffered' || settings.filesAtOnce > 1)
  );
}

/** Whether the failed call needed only the file's folder, and none of the job's temporary names. */
function neededOnlyFolder(attempt: Attempt, { syscall, task }: TaskFailure): boolean {
  const calls = groupOf(attempt, task)?.isNewFolder ? ['mkdir', 'rename'] : ['open', 'link'];
  return calls.includes(syscall);
}

function deviceAbove(path: string): bigint | undefined {
  const folder = dirname(path);
  return folder === path ? undefined : (deviceOf(folder) ?? deviceAbove(folder));
}

/** Returns the settings with which to try again from the failed file on, if others may help. */
export function gentlerSettings(attempt: Attempt): JobSettings | undefined {
  const oneAtATime = { ...attempt.settings, filesAtOnce: 1, mostFilesAtOnce: 1 };
  if (ranShort(attempt)) return oneAtATime;
  return wroteOutOfOrder(attempt) ? { ...oneAtATime, io: 'buffered' } : undefined;
}

/**
 * Whether the failed file's folder was removed while it was empty, and should be made again. A
 * job that fails removes the empty folders that it made, which other jobs may have found there.
 * `lastComplete` is the path of the file that this job has finished last.
 */
export function hasLostFolder({ storage }: Work, attempt: Attempt, lastComplete?: string): boolean {
  const failure = failureBeforeNaming(attempt.report);
  if (!failure || !['ENOENT', 'ESTALE'].includes(codeOf(failure))) return false;
  const { path, access } = attempt.tasks[failure.task];
  if (access === 'writeStream' || !neededOnlyFolder(attempt, failure)) return false;
  // The folder was not empty if a finished file has gone with it, or if its volume has gone.
  if (lastComplete !== undefined && !existsSync(lastComplete)) return false;
  return deviceAbove(path) === storage.device;
}
