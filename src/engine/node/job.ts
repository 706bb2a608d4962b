// Runs the tasks of a request, and reports them in order, up to the first failure or difference.
import { basename, dirname } from 'node:path';
import { within } from '../../system/paths';
import { temporaryNameIn } from '../../system/temporary-names';
import type { Group, Job, Report, Request } from '../engine';
import { Buffers } from './buffers';
import { Control } from './control';
import { LIBUV_SLOTS } from './libuv-pool';
import { NewFolder } from './new-folder';
import { RateLimiter } from './rate-limiter';
import { RenderPool, workersFor } from './render-pool';
import { TaskRun } from './task-run';
import type { Workspace } from './workspace';

/** The tasks that get their names in one step: a single one, or those of a new folder. */
interface Unit extends Group {
  isAlone: boolean;
}

/** What a unit has created, and must remove if the process exits. */
interface Started {
  runs: TaskRun[];
  folder?: NewFolder;
}

/** Units overlap only on a server. On a local disk, this engine's time goes to JavaScript. */
function* unitsOf({ tasks, groups, settings }: Request): Generator<Unit> {
  let groupIndex = 0;
  for (let first = 0; first < tasks.length; ) {
    while (groups[groupIndex]?.end <= first) groupIndex++;
    const group = groups[groupIndex]?.first <= first ? groups[groupIndex] : undefined;
    const isAlone = !group || !settings.onServer || tasks[first].access === 'inPlace';
    const end = group?.isNewFolder ? group.end : first + 1;
    yield { first, end, isNewFolder: group?.isNewFolder === true, isAlone };
    first = end;
  }
}

function renderPoolFor({ tasks, settings }: Request): RenderPool {
  let workers = 0;
  for (const { content, length } of tasks) {
    // One of the job's threads is the one that writes.
    workers = Math.max(workers, workersFor(content, length, settings.mostThreads - 1));
  }
  return new RenderPool(workers);
}

export class NodeJob implements Job {
  private readonly control = new Control();
  private readonly renderPool: RenderPool;
  /** One for each unit that can run at the same time. */
  private readonly workspaces: Workspace[];
  private readonly started = new Set<Started>();
  private readonly result: Report = { outcomes: [], leftovers: [] };
  private hasEnded = false;
  readonly report: Promise<Report>;

  constructor(
    private readonly request: Request,
    private readonly onHeld: () => void,
  ) {
    const { control } = this;
    const limiter = new RateLimiter(request.settings.rate, control);
    const renderPool = renderPoolFor(request);
    this.renderPool = renderPool;
    this.workspaces = Array.from({ length: LIBUV_SLOTS }, () => ({
      request,
      control,
      limiter,
      renderPool,
      buffers: new Buffers(),
    }));
    this.report = this.run();
  }

  bytes(): number {
    return this.control.bytes;
  }

  closedTasks(): number {
    return this.control.closedTasks;
  }

  release(): void {
    this.control.release?.();
  }

  cancel(): void {
    this.control.cancel();
  }

  stop(): void {
    this.cancel();
    for (const { runs, folder } of this.started) {
      for (const run of runs) run.removeNow();
      folder?.removeNow();
    }
  }

  private async run(): Promise<Report> {
    const { workspaces } = this;
    // Each unit ends after the one before it, so the oldest one's workspace is the next to be free.
    const running: Promise<void>[] = [];
    let count = 0;
    try {
      for (const unit of unitsOf(this.request)) {
        while (running.length >= (unit.isAlone ? 1 : workspaces.length)) await running.shift();
        if (this.hasEnded) break;
        const workspace = workspaces[unit.isAlone ? 0 : count++ % workspaces.length];
        const ended = this.runUnit(unit, workspace, running.at(-1));
        if (unit.isAlone) await ended;
        else running.push(ended);
      }
      await Promise.all(running);
    } finally {
      await Promise.allSettled(running);
      await this.renderPool.close();
    }
    // After a failure the buffers are not reused, because a stalled write may still hold one.
    if (!this.result.failure) for (const { buffers } of workspaces) buffers.release();
    return this.result;
  }

  /** `earlier` resolves when all units before this one have ended. */
  private async runUnit(unit: Unit, workspace: Workspace, earlier?: Promise<void>): Promise<void> {
    const tasks = this.request.tasks.slice(unit.first, unit.end);
    const folder = unit.isNewFolder
      ? new NewFolder(dirname(tasks[0].path), this.temporaryPathOf(unit))
      : undefined;
    const runs = tasks.map((task) => {
      const inFolder = folder && within(folder.temporaryPath, basename(task.path));
      return new TaskRun(task, workspace, inFolder ?? this.temporaryPathOf(unit), unit.isNewFolder);
    });
    const started = { runs, folder };
    this.started.add(started);
    try {
      if (folder) await runs[0].attempt(() => folder.create());
      await this.forEachRun(runs, (run) => run.transfer());
      await earlier;
      if (!this.hasEnded) await this.commit(unit, started);
    } finally {
      for (const run of runs) await run.close();
      await folder?.remove();
      this.started.delete(started);
    }
    this.result.leftovers.push(...runs.flatMap((run) => run.leftover() ?? []));
    if (!this.hasEnded) this.record(unit, runs);
  }

  /** Returns where a unit's file, or its new folder, is written until it is complete. */
  private temporaryPathOf({ first, isNewFolder }: Unit): string {
    const { tasks, settings, temporaryStem, temporaryFolder } = this.request;
    const { path } = tasks[first];
    if (!settings.canRename) return path;
    const beside = isNewFolder ? dirname(path) : path;
    return temporaryNameIn(temporaryFolder ?? dirname(beside), `${temporaryStem}${first}`);
  }

  /** Applies a step to each task, up to the first one that ends the job. */
  private async forEachRun(runs: TaskRun[], step: (run: TaskRun) => Promise<void>): Promise<void> {
    for (const run of runs) {
      await step(run);
      if (run.endsJob || this.hasEnded) return;
    }
  }

  private async commit(unit: Unit, { runs, folder }: Started): Promise<void> {
    const { control, request } = this;
    const last = runs[runs.length - 1];
    const hasFailed = (): boolean => runs.some((run) => run.failure);
    if (request.holdLast && unit.end === request.tasks.length && !hasFailed()) {
      await last.attempt(() => control.hold(this.onHeld));
    }
    if (folder && !hasFailed() && !control.isCancelled && (await folder.takeName())) {
      await runs[0].attempt(() => folder.confirmCount(runs.length));
      for (const run of runs) run.commitWithFolder();
      return;
    }
    await this.forEachRun(runs, async (run) => {
      if (folder) await run.attempt(() => folder.makeUnderFinalName());
      await run.commit();
    });
  }

  private record(unit: Unit, runs: TaskRun[]): void {
    for (const [i, run] of runs.entries()) {
      if (run.isComplete) this.result.outcomes.push(run.outcome);
      if (run.failure) {
        this.result.failure ??= { ...run.failure, task: unit.first + i, opened: run.hasOpened };
      }
      this.hasEnded ||= run.endsJob;
      if (!run.isComplete) return;
    }
  }
}
