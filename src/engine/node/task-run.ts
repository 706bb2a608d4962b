import { failureOf, type SystemFailure } from '../../system/failure';
import { hasCode, open, stat } from '../../system/fs';
import { isWindows } from '../../system/paths';
import { now } from '../../system/wait';
import type { Outcome, Task } from '../engine';
import { compare } from './compare';
import { systemFailure } from './control';
import { File } from './file';
import { fillFile } from './fill-file';
import type { Closable } from './handle';
import { openSink, openSource } from './streams';
import { TemporaryFile } from './temporary-file';
import type { Workspace } from './workspace';
import { writeRange } from './write-range';

const SMALL_FILE = 1 << 20;
/** The seconds between two looks at a file's length. They add up to more than a mount's usual cache. */
const FIRST_PAUSE = 0.01;
const LONGEST_PAUSE = 1.5;

/**
 * Runs one task in three steps: `transfer`, `commit` and `close`. A system error becomes the task's
 * `failure`, and the later steps then only clean up.
 */
export class TaskRun {
  readonly outcome: Outcome = { io: 'none', allocation: 'written', seconds: 0 };
  /** Even a complete task has a failure if its name could not be made durable. */
  failure?: SystemFailure;
  isComplete = false;
  hasOpened = false;
  private handle?: Closable;
  /** The file that is being written, until it is closed. */
  private file?: File;
  private readonly temporary?: TemporaryFile;

  /** `isInNewFolder` is set if the file's whole folder is being made under a temporary name. */
  constructor(
    private readonly task: Task,
    private readonly workspace: Workspace,
    temporaryPath: string,
    isInNewFolder: boolean,
  ) {
    if (task.access !== 'atomic') return;
    const { settings } = workspace.request;
    this.temporary = new TemporaryFile(task, settings, temporaryPath, isInNewFolder);
  }

  /** Whether this task's failure or difference means that later tasks must not run. */
  get endsJob(): boolean {
    const differs = this.outcome.difference !== undefined;
    return this.failure !== undefined || (differs && !this.workspace.request.settings.keepsGoing);
  }

  /** Runs any work for this task as a step, so that a system error becomes its failure. */
  async attempt(step: () => Promise<unknown>): Promise<void> {
    if (this.failure) return;
    const started = now();
    try {
      await step();
    } catch (error) {
      this.failure = failureOf(error);
    }
    this.outcome.seconds += now() - started;
  }

  /** Opens the file or stream, and fills or checks it. */
  transfer(): Promise<void> {
    return this.attempt(async () => {
      this.workspace.control.throwIfCancelled();
      Object.assign(this.outcome, await this.fillOrCheck());
    });
  }

  /** Completes the task. A new file gets its name here. */
  commit(): Promise<void> {
    return this.attempt(async () => {
      const isCheck = this.task.access === 'read' || this.task.access === 'readStream';
      if (!isCheck) this.workspace.control.throwIfCancelled();
      await this.refreshMetadata();
      await this.file?.close();
      await this.temporary?.publish();
      this.outcome.lost = this.temporary?.lost;
      this.isComplete = true;
    });
  }

  /** Completes the task instead of `commit`, after the file has got its name with its folder. */
  commitWithFolder(): void {
    this.temporary?.noteNamedWithFolder();
    this.isComplete = !this.failure;
  }

  /** Closes the file. A new file that has not got its name is removed. */
  async close(): Promise<void> {
    // The file is closed before it is removed, because FUSE and NFS keep a removed file that is open.
    await this.handle?.discard();
    await this.temporary?.remove();
    this.workspace.control.closedTasks++;
    const { sync, canRename } = this.workspace.request.settings;
    const hasNewName = this.isComplete && this.temporary !== undefined && canRename;
    if (hasNewName && sync) await this.attempt(() => this.flushName());
  }

  /** Returns the path of a file that stays after `close`, and that no outcome accounts for. */
  leftover(): string | undefined {
    if (this.temporary?.stays) return this.temporary.path;
    const isBegunInPlace = this.task.access === 'inPlace' && this.hasOpened && !this.isComplete;
    return isBegunInPlace ? this.task.path : undefined;
  }

  /** Removes the temporary file synchronously, for a process that is exiting. */
  removeNow(): void {
    this.temporary?.removeNow();
  }

  private fillOrCheck(): Promise<Partial<Outcome>> {
    switch (this.task.access) {
      case 'read':
        return this.checkFile();
      case 'readStream':
        return this.checkStream();
      case 'writeStream':
        return this.fillStream();
      default:
        return this.fillFile();
    }
  }

  private async checkFile(): Promise<Partial<Outcome>> {
    const { task, workspace } = this;
    const { io, keepsGoing } = workspace.request.settings;
    try {
      const file = this.own(await File.open(task));
      if (io !== 'buffered') await file.goDirect(false);
      const { difference, faults } = await compare(workspace, task, file);
      const route = file.isDirect ? 'direct' : 'buffered';
      const fileLength = (await file.status()).size;
      return { difference, faults, fileLength, io: task.length === 0 ? 'none' : route };
    } catch (error) {
      if (!keepsGoing || failureOf(error).code === 'ECANCELED') throw error;
      return {
        difference: 0,
        faults: [{ offset: 0, length: task.length, error: failureOf(error) }],
      };
    }
  }

  private async checkStream(): Promise<Partial<Outcome>> {
    const { task, workspace } = this;
    return compare(workspace, task, this.own(await openSource(task, workspace.control)));
  }

  private async fillStream(): Promise<Partial<Outcome>> {
    const { task, workspace } = this;
    await writeRange(workspace, task, this.own(await openSink(task, workspace.control)));
    return { io: task.length === 0 ? 'none' : 'buffered' };
  }

  private async fillFile(): Promise<Partial<Outcome>> {
    const { task, workspace, temporary } = this;
    const file = this.own(await (temporary?.create() ?? File.open(task)));
    this.file = file;
    await temporary?.inheritMetadata(file, task.length > workspace.request.settings.bufferSize);
    const result = await fillFile(workspace, task, file, temporary?.isReplacement === true);
    await this.flushBeforeNaming(file);
    const { onServer, mayNeedOrder } = workspace.request.settings;
    if (onServer || mayNeedOrder) {
      // A mount may store a file only when it is closed. Besides, a whole folder of files may wait
      // for its name, which would take too many descriptors.
      this.file = undefined;
      await file.close();
      await this.confirmLength();
    }
    return result;
  }

  /** Asks a mount for the length of the finished file, because some accept calls and ignore them. */
  private async confirmLength(): Promise<void> {
    const { access, path, position, length } = this.task;
    // A small new file has its length from its one write, or from a resize that has been checked.
    const { request, control } = this.workspace;
    if (access === 'atomic' && length <= Math.min(request.settings.bufferSize, SMALL_FILE)) return;
    const end = position + length;
    // A mount may go on showing the old length for a moment after the file is closed.
    for (let pause = FIRST_PAUSE; ; pause *= 2) {
      const { size } = await stat(this.temporary?.path ?? path);
      if (access === 'part' ? length === 0 || size >= end : size === end) return;
      if (pause > LONGEST_PAUSE) throw systemFailure('ERR_WRONG_LENGTH', 'fstat');
      await control.sleep(pause);
    }
  }

  /** Copies the old file's metadata again, if someone may have changed it during the writing. */
  private async refreshMetadata(): Promise<void> {
    const changed = await this.temporary?.changedOldFile();
    if (!this.temporary || !changed) return;
    this.file ??= this.own(await this.temporary.reopen());
    await this.temporary.inheritFrom(changed, this.file);
    await this.flushBeforeNaming(this.file);
  }

  private async flushBeforeNaming(file: File): Promise<void> {
    const { sync, mayNeedOrder } = this.workspace.request.settings;
    // Mountpoint for Amazon S3 stores an empty file only after it has been closed, unless flushed.
    if (sync || (mayNeedOrder && this.task.length === 0)) await file.flush();
    else await this.temporary?.writeBackIfReplacing(file);
  }

  /**
   * Flushes a file again after it has got its name. On Windows that makes the name durable, since a
   * folder cannot be flushed there. On a Linux file system without a journal, it writes the file's
   * link count to the disk.
   */
  private async flushName(): Promise<void> {
    const fd = await open(this.task.path, isWindows ? 'r+' : 'r').catch((error: unknown) => {
      // The file's mode may forbid opening it, which is no reason to fail.
      if (!hasCode(error, 'EACCES', 'EPERM')) throw error;
    });
    if (fd === undefined) return;
    const file = new File(fd);
    await file.flush().finally(() => file.discard());
  }

  private own<T extends Closable>(handle: T): T {
    this.handle = handle;
    this.hasOpened = true;
    return handle;
  }
}
