// Decides whether a job goes on after a failure that was not the file's own fault.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Group, Report, Request, TaskFailure } from '../engine/engine';
import type { MadeFolders } from '../engine/made-folders';
import type { Work } from '../preflight/preflight';
import { codeOf } from '../system/failure';
import { attempt } from '../system/fs';
import { deviceOf } from '../system/storage';
import { isOutOfOrder } from './failures';
import type { JobSettings } from './settings';

/** How often the folder of one file is made again, before the job gives up. */
const MOST_LOST_FOLDERS = 3;

/** A request that has ended. */
export interface Attempt extends Omit<Request, 'holdLast'> {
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
function ranShort(ended: Attempt): boolean {
  const failure = failureBeforeNaming(ended.report);
  if (!failure || !groupOf(ended, failure.task)) return false;
  // Only temporary files have given their space back by now.
  const hasFreedSpace = ended.tasks[failure.task].access === 'atomic';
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
function neededOnlyFolder(ended: Attempt, { syscall, task }: TaskFailure): boolean {
  const calls = groupOf(ended, task)?.isNewFolder ? ['mkdir', 'rename'] : ['open', 'link'];
  return calls.includes(syscall);
}

function deviceAbove(path: string): bigint | undefined {
  const folder = dirname(path);
  return folder === path ? undefined : (deviceOf(folder) ?? deviceAbove(folder));
}

/** Returns the settings with which to try again from the failed file on, if others may help. */
export function gentlerSettings(ended: Attempt): JobSettings | undefined {
  const oneAtATime = { ...ended.settings, filesAtOnce: 1, mostFilesAtOnce: 1 };
  if (ranShort(ended)) return oneAtATime;
  return wroteOutOfOrder(ended) ? { ...oneAtATime, io: 'buffered' } : undefined;
}

/**
 * Whether the failed file's folder was removed while it was empty, and should be made again. A
 * job that fails removes the empty folders that it made, which other jobs may have found there.
 * `lastComplete` is the path of the file that this job has finished last.
 */
function hasLostFolder({ storage }: Work, ended: Attempt, lastComplete?: string): boolean {
  const failure = failureBeforeNaming(ended.report);
  if (!failure || !['ENOENT', 'ESTALE'].includes(codeOf(failure))) return false;
  // A temporary folder that the caller has given is not this job's to make again.
  if (ended.temporaryFolder) return false;
  const { path, access } = ended.tasks[failure.task];
  if (access === 'writeStream' || !neededOnlyFolder(ended, failure)) return false;
  // The folder was not empty if a finished file has gone with it, or if its volume has gone.
  if (lastComplete !== undefined && !existsSync(lastComplete)) return false;
  return deviceAbove(path) === storage.device;
}

export class Retries {
  private lastComplete?: string;
  /** The last file whose folder had to be made again, and how often that has happened. */
  private lost = { path: '', times: 0 };

  constructor(private readonly folders: MadeFolders) {}

  /**
   * Call this after each request of a job. If the request has failed, and another try is worth it,
   * this prepares that try and returns its settings.
   */
  judge(work: Work, ended: Attempt): JobSettings | undefined {
    const complete = ended.report.outcomes.length;
    if (complete > 0) this.lastComplete = ended.tasks[complete - 1].path;
    if (!hasLostFolder(work, ended, this.lastComplete)) return gentlerSettings(ended);
    const { path } = ended.tasks[complete];
    this.lost = { path, times: this.lost.path === path ? this.lost.times + 1 : 1 };
    if (this.lost.times > MOST_LOST_FOLDERS) return undefined;
    // If this fails, so does the next try, and that reports the error.
    attempt(() => this.folders.makeFor(path));
    return ended.settings;
  }
}
