import { failureOf } from '../../system/failure';
import { hasCode, open } from '../../system/fs';
import { isWindows } from '../../system/paths';
import { now } from '../../system/wait';
import type { Job, Outcome, Report, Request, Task } from '../engine';
import { Buffers } from './buffers';
import { compare } from './compare';
import { Control } from './control';
import { File } from './file';
import { fillFile } from './fill-file';
import type { Closable } from './handle';
import { RateLimiter } from './rate-limiter';
import { RenderPool } from './render-pool';
import { openSink, openSource } from './streams';
import { TemporaryFile } from './temporary-file';
import type { Workspace } from './workspace';
import { writeRange } from './write-range';

type Result = Partial<Outcome>;

/** Runs a request's tasks in order, up to the first failure or difference. */
export class NodeJob implements Job {
  private readonly control = new Control();
  private readonly workspace: Workspace;
  private handle?: Closable;
  private temporary?: TemporaryFile;
  readonly report: Promise<Report>;

  constructor(
    private readonly request: Request,
    private readonly onHeld: () => void,
  ) {
    const { control } = this;
    const limiter = new RateLimiter(request.settings.rate, control);
    this.workspace = {
      request,
      control,
      limiter,
      buffers: new Buffers(),
      renderPool: new RenderPool(request),
    };
    this.report = this.run();
  }

  bytes(): number {
    return this.control.bytes;
  }

  release(): void {
    this.control.release?.();
  }

  cancel(): void {
    this.control.cancel();
  }

  stop(): void {
    this.cancel();
    this.temporary?.removeNow();
  }

  private async run(): Promise<Report> {
    const report: Report = { outcomes: [] };
    let index = 0;
    try {
      for (const task of this.request.tasks) {
        const started = now();
        const result = await this.runTask(task);
        const isNewName = this.temporary !== undefined;
        await this.cleanUp();
        const outcome: Outcome = { io: 'none', allocation: 'written', ...result, seconds: 0 };
        // The file is complete now, even if its name cannot be made durable.
        report.outcomes.push(outcome);
        if (isNewName && this.request.settings.sync) await this.flushName(task);
        outcome.seconds = now() - started;
        if (result.difference !== undefined && !this.request.settings.keepsGoing) break;
        index++;
      }
    } catch (error) {
      report.failure = { ...failureOf(error), task: index, opened: this.handle !== undefined };
    } finally {
      await this.cleanUp();
      await this.workspace.renderPool.close();
    }
    // Otherwise a stalled stream may still hold one.
    if (!report.failure) this.workspace.buffers.release();
    return report;
  }

  private runTask(task: Task): Promise<Result> {
    this.control.throwIfCancelled();
    switch (task.access) {
      case 'read':
        return this.checkFile(task);
      case 'readStream':
        return this.checkStream(task);
      case 'writeStream':
        return this.fillStream(task);
      default:
        return this.fillFile(task);
    }
  }

  private async checkFile(task: Task): Promise<Result> {
    const { io, keepsGoing } = this.request.settings;
    try {
      const file = this.own(await File.open(task));
      if (io !== 'buffered') await file.goDirect(false);
      const { difference, faults } = await compare(this.workspace, task, file);
      const route = file.isDirect ? 'direct' : 'buffered';
      return {
        difference,
        faults,
        fileLength: (await file.status()).size,
        io: task.length === 0 ? 'none' : route,
      };
    } catch (error) {
      if (!keepsGoing || failureOf(error).code === 'ECANCELED') throw error;
      return {
        difference: 0,
        faults: [{ offset: 0, length: task.length, error: failureOf(error) }],
      };
    }
  }

  private async checkStream(task: Task): Promise<Result> {
    return compare(this.workspace, task, this.own(await openSource(task, this.control)));
  }

  private async fillStream(task: Task): Promise<Result> {
    await writeRange(this.workspace, task, this.own(await openSink(task, this.control)));
    await this.lastChance(task);
    return { io: task.length === 0 ? 'none' : 'buffered' };
  }

  private async fillFile(task: Task): Promise<Result> {
    const { bufferSize } = this.request.settings;
    this.temporary = task.access === 'atomic' ? new TemporaryFile(task) : undefined;
    const file = this.own(await (this.temporary?.create() ?? File.open(task)));
    await this.temporary?.inheritMetadata(file, task.length > bufferSize);
    const result = await fillFile(this.workspace, task, file);
    await this.flushBeforeNaming(file);
    await this.lastChance(task);
    const hasChanged = await this.temporary?.refreshMetadata(file);
    if (hasChanged) await this.flushBeforeNaming(file);
    await file.close();
    await this.temporary?.publish();
    return { ...result, lost: this.temporary?.lost };
  }

  private async flushBeforeNaming(file: File): Promise<void> {
    if (this.request.settings.sync) await file.flush();
    else await this.temporary?.writeBackIfReplacing(file);
  }

  // Windows has no flush for a folder, and that of the file commits its name. Without a journal,
  // Linux has the file's count of names on the disk only now.
  private async flushName({ path }: Task): Promise<void> {
    const fd = await open(path, isWindows ? 'r+' : 'r').catch((error: unknown) => {
      if (!hasCode(error, 'EACCES', 'EPERM')) throw error; // its mode forbids it
    });
    if (fd === undefined) return;
    const file = new File(fd);
    await file.flush().finally(() => file.discard());
  }

  private async lastChance(task: Task): Promise<void> {
    if (this.request.holdLast && task === this.request.tasks.at(-1))
      await this.control.hold(this.onHeld);
    this.control.throwIfCancelled();
  }

  private own<T extends Closable>(handle: T): T {
    this.handle = handle;
    return handle;
  }

  // In this order: FUSE and NFS keep a file that is removed while open.
  private async cleanUp(): Promise<void> {
    await this.handle?.discard();
    await this.temporary?.remove();
    this.handle = undefined;
    this.temporary = undefined;
  }
}
