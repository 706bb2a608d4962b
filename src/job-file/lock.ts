// Lets one save at a time read and rewrite a job file, so that jobs which run at once all get into it.
import { closeSync, lstatSync, openSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { throwIfAborted } from '../errors';
import { atExit } from '../job/exit';
import { explainingNow } from '../system/failure';
import { attempt, hasCode } from '../system/fs';
import { isWindows, within } from '../system/paths';
import { now, sleep } from '../system/wait';

/** Like every temporary file, the lock has a name that watchers are told to ignore. */
const LOCK_NAME = 'fastfill-saving.partial';
const RETRY_MILLISECONDS = 5;
/** A lock that stays the same for this long was left by a process that was killed. */
const ABANDONED_SECONDS = 5;

function identityOf(lock: string): string | undefined {
  const found = attempt(() => lstatSync(lock, { bigint: true }));
  return found && `${found.ino} ${found.ctimeNs}`;
}

async function acquire(lock: string, file: string, signal?: AbortSignal): Promise<void> {
  let holder: string | undefined;
  let heldSince = now();
  for (;;) {
    try {
      return explainingNow(file, 'write', () => closeSync(openSync(lock, 'wx')));
    } catch (error) {
      // Windows refuses the name of a file that is being deleted with one of the other codes.
      const mayBeLeaving = isWindows && hasCode(error, 'EPERM', 'EACCES');
      const isLeaving = mayBeLeaving && now() - heldSince < ABANDONED_SECONDS;
      if (!hasCode(error, 'EEXIST') && !isLeaving) throw error;
    }
    throwIfAborted(signal);
    const current = identityOf(lock);
    if (current !== holder) {
      holder = current;
      heldSince = now();
    } else if (holder !== undefined && now() - heldSince > ABANDONED_SECONDS) {
      explainingNow(lock, 'write', () => rmSync(lock, { force: true }));
    }
    await sleep(RETRY_MILLISECONDS);
  }
}

export async function whileLocked(
  file: string,
  signal: AbortSignal | undefined,
  action: () => Promise<void>,
): Promise<void> {
  const lock = within(dirname(file), LOCK_NAME);
  const release = (): void => attempt(() => rmSync(lock));
  await acquire(lock, file, signal);
  const cancelExitAction = atExit(release);
  try {
    await action();
  } finally {
    cancelExitAction();
    release();
  }
}
