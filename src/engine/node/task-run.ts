import { failureOf, type SystemFailure } from '../../system/failure';
import { hasCode, open } from '../../system/fs';
import { isWindows } from '../../system/paths';
import { now } from '../../system/wait';
import type { Outcome, Task } from '../engine';
import { compare } from './compare';
import { File } from './file';
import { fillFile } from './fill-file';
import type { Closable } from './handle';
import { openSink, openSource } from './streams';
import { TemporaryFile } from './temporary-file';
import type { Workspace } from './workspace';
import { writeRange } from './write-range';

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

  /** `temporaryFolder` is given if the file's whole folder is being made under a temporary name. */
  constructor(
    private readonly task: Task,
    private readonly workspace: Workspace,
    private readonly temporaryFolder?: string,
  ) {
    if (task.access === 'atomic') this.temporary = new TemporaryFile(task, temporaryFolder);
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
    this.isComplete = true;
  }

  /** Closes the file. A new file that has not got its name is removed. */
  async close(): Promise<void> {
    // The file is closed before it is removed, because FUSE and NFS keep a removed file that is open.
    await this.handle?.discard();
    await this.temporary?.remove();
    const hasNewName = this.isComplete && this.temporary !== undefined;
    if (hasNewName && this.workspace.request.settings.sync)
      await this.attempt(() => this.flushName());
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
    const result = await fillFile(workspace, task, file);
    await this.flushBeforeNaming(file);
    // A whole folder of files waits for its name, which would take too many descriptors.
    if (this.temporaryFolder !== undefined) {
      this.file = undefined;
      await file.close();
    }
    return result;
  }

  /** Copies the old file's metadata again, if someone may have changed it during the writing. */
  private async refreshMetadata(): Promise<void> {
    const changed = await this.temporary?.changedOldFile(this.workspace.request.settings.onServer);
    if (!this.temporary || !changed) return;
    this.file ??= this.own(await this.temporary.reopen());
    await this.temporary.inheritFrom(changed, this.file);
    await this.flushBeforeNaming(this.file);
  }

  private async flushBeforeNaming(file: File): Promise<void> {
    if (this.workspace.request.settings.sync) await file.flush();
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
