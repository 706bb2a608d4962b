// Lets one save at a time read and rewrite a job file, so that jobs which run at once all get into it.
//
// The lock is a folder beside the job file. A job that wants it creates a folder of its own in
// there, called its turn, and holds the lock if it then finds no other. It writes the new job file
// within its turn, and renames it out of that. So a job whose turn has been taken away cannot
// overwrite what a later one has saved, however long it has stood still. It fails, and starts again.
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  rmdirSync,
  rmSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { Engine } from '../engine/engine';
import { MadeFolders } from '../engine/made-folders';
import { throwIfAborted } from '../errors';
import { codeOf, explaining, failureOf, systemError } from '../system/failure';
import { attempt, hasCode } from '../system/fs';
import { isWindows, within } from '../system/paths';
import { stateOfOwner, temporaryNameIn } from '../system/temporary-names';
import { every, now, sleep } from '../system/wait';

/** Like every temporary file, the lock has a name that watchers are told to ignore. */
const LOCK_NAME = 'fastfill-saving.partial';
const FIRST_PAUSE_SECONDS = 0.01;
/** The holder changes its turn this often, to show that it is alive. */
const REFRESH_MILLISECONDS = 1000;
/** A turn that stays the same for this long is taken away. */
const ABANDONED_SECONDS = 5;
const MOST_LOSSES = 16;
const WHOLLY = { recursive: true, force: true };
const WRITABLE_BY_OTHERS = 0o022;

class Lock {
  private readonly path: string;
  private readonly made: MadeFolders;
  /** The state in which the lock was last seen, and since when it has been so. */
  private seen = { state: '', since: now() };
  private refreshes = 0;

  constructor(
    folder: string,
    private readonly makesFolder: boolean,
    engine: Engine,
    private readonly patience: number,
  ) {
    this.path = within(folder, LOCK_NAME);
    this.made = new MadeFolders(engine);
  }

  /** Waits for the lock, and resolves to the path of this job's turn. */
  async take(signal?: AbortSignal): Promise<string> {
    let longestPause = FIRST_PAUSE_SECONDS;
    let workedAt = now();
    for (;;) {
      const started = now();
      try {
        const turn = this.tryToTake();
        if (turn) return turn;
        workedAt = now();
      } catch (error) {
        this.release();
        if (!this.mayPass(error)) throw error;
        if (now() - workedAt > this.patience) throw this.stuck(error);
      }
      // The pause is random, and longer on slow storage, so that two jobs do not keep meeting.
      longestPause += now() - started;
      await sleep(Math.random() * longestPause * 1000);
      throwIfAborted(signal);
    }
  }

  /** Adds an empty folder to the turn, because some mounts ignore a new time, or cache it. */
  refresh(turn: string): void {
    attempt(() => this.made.make(within(turn, String(this.refreshes++))));
  }

  release(): void {
    this.made.removeEmpty();
    // Whoever leaves last removes the lock, even if another job has made it.
    attempt(() => rmdirSync(this.path));
  }

  /** Returns undefined if another job has or wants the lock. */
  private tryToTake(): string | undefined {
    if (this.isTaken()) return undefined;
    if (this.makesFolder) this.made.makeFor(this.path);
    this.makeShared(this.path);
    const turn = temporaryNameIn(this.path);
    this.makeShared(turn);
    if (this.liveTurns().length === 1) return turn;
    this.release();
    return undefined;
  }

  /** Whether an error may come from another job that is making or removing the lock just now. */
  private mayPass(error: unknown): boolean {
    const code = codeOf(failureOf(error));
    if (code === 'ENOENT' || code === 'ESTALE') return this.makesFolder;
    // Windows refuses the name of a folder that is being deleted. Elsewhere, another user's job may
    // not have opened the lock to others yet.
    return code === 'EACCES' && (isWindows || existsSync(this.path));
  }

  private stuck(error: unknown): unknown {
    if (!existsSync(this.path)) return error;
    const cause = 'it is the lock for saving jobs in this folder, and cannot be taken';
    const advice = { cause, remedy: 'If no job is saving there now, have its owner remove it.' };
    return systemError(failureOf(error), this.path, 'write', advice);
  }

  /** Other users who may write to the job file's folder must be able to take their turns too. */
  private makeShared(folder: string): void {
    try {
      this.made.make(folder);
    } catch (error) {
      if (hasCode(error, 'EEXIST')) return;
      throw error;
    }
    const { mode } = statSync(dirname(this.path));
    if (mode & WRITABLE_BY_OTHERS) attempt(() => chmodSync(folder, mode));
  }

  /** Whether anyone has a turn. It removes the turns that have been abandoned. */
  private isTaken(): boolean {
    const lock = lstatSync(this.path, { throwIfNoEntry: false });
    if (!lock) return false;
    if (!lock.isDirectory()) {
      // An older release locks with an empty file.
      if (this.hasStoodStill(String(lock.ctimeMs))) unlinkSync(this.path);
      return true;
    }
    const turns = this.liveTurns();
    const state = turns.map((turn) => [turn, readdirSync(turn)]).join();
    for (const turn of this.hasStoodStill(state) ? turns : []) {
      try {
        rmSync(turn, WHOLLY);
      } catch (error) {
        // NFS, FUSE and Windows keep a removed file in its folder for as long as it is open.
        if (!hasCode(error, 'ENOTEMPTY', 'EBUSY')) throw error;
      }
    }
    return turns.length > 0;
  }

  /** A job that has ended can do no harm, so its turn does not count even if it cannot be removed. */
  private liveTurns(): string[] {
    const live: string[] = [];
    for (const name of readdirSync(this.path)) {
      const turn = within(this.path, name);
      if (stateOfOwner(name) === 'ended') attempt(() => rmSync(turn, WHOLLY));
      else live.push(turn);
    }
    return live;
  }

  private hasStoodStill(state: string): boolean {
    if (state !== this.seen.state) this.seen = { state, since: now() };
    return now() - this.seen.since > this.patience;
  }
}

/**
 * Runs `action` while it holds the lock of a job file's folder. The action must write the job file
 * within `turn`. It is run again if it fails because that folder has been taken away.
 */
export async function whileLocked(
  { file, makesFolder }: { file: string; makesFolder: boolean },
  engine: Engine,
  signal: AbortSignal | undefined,
  action: (turn: string) => Promise<void>,
): Promise<void> {
  // A flush may hold up the refresh too. With growing patience, two slow jobs stop robbing each other.
  for (let losses = 0; ; losses++) {
    const lock = new Lock(dirname(file), makesFolder, engine, ABANDONED_SECONDS * 2 ** losses);
    const turn = await explaining(file, 'write', () => lock.take(signal));
    const stopRefreshing = every(REFRESH_MILLISECONDS, () => lock.refresh(turn));
    try {
      return await action(turn);
    } catch (error) {
      const wasRobbed = hasCode(error, 'ENOENT', 'ESTALE') || !existsSync(turn);
      if (!wasRobbed || losses === MOST_LOSSES) throw error;
    } finally {
      stopRefreshing();
      lock.release();
    }
  }
}
