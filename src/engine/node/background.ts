// Renders a stream or a buffer on worker threads.
import type { Content } from '../../content/content';
import type { Key } from '../../content/key-stream';
import { builtin } from '../../system/builtin';
import { usableCores } from '../../system/limits';
import type { BackgroundRenderer } from '../engine';
import { Buffers } from './buffers';
import { RenderPool, workersFor } from './render-pool';

/** A stream may be dropped without being destroyed, so workers that have no work are ended. */
const LONGEST_IDLE_MS = 2000;

class WorkerRenderer implements BackgroundRenderer {
  private pool?: RenderPool;
  /** A worker can write only to shared memory, so each render borrows a buffer from here. */
  private readonly buffers = new Buffers();
  private readonly busySlots = new Set<number>();
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly content: Content,
    private readonly key: Key,
    readonly threads: number,
  ) {}

  async render(offset: number, out: Uint8Array): Promise<void> {
    const { content, key, busySlots } = this;
    this.pool ??= new RenderPool(this.threads);
    let slot = 0;
    while (busySlots.has(slot)) slot++;
    busySlots.add(slot);
    const shared = this.buffers.get(slot, out.length);
    await this.pool.render({ content, key, offset, out: shared });
    out.set(shared);
    busySlots.delete(slot);
    this.closeWhenIdle();
  }

  close(): void {
    builtin('node:timers').clearTimeout(this.idleTimer);
    void this.pool?.close();
    this.pool = undefined;
  }

  private closeWhenIdle(): void {
    const { clearTimeout, setTimeout } = builtin('node:timers');
    clearTimeout(this.idleTimer);
    if (!this.pool) return;
    const closeIfIdle = (): void => {
      if (this.busySlots.size === 0) this.close();
    };
    this.idleTimer = setTimeout(closeIfIdle, LONGEST_IDLE_MS).unref();
  }
}

export function backgroundRendererOf(
  content: Content,
  key: Key,
  length: number,
): BackgroundRenderer | undefined {
  // For random bytes, the copy out of shared memory would cost as much as it saves.
  if (content.format.isKeyStream) return undefined;
  const workers = workersFor(content, length, usableCores());
  return workers > 0 ? new WorkerRenderer(content, key, workers) : undefined;
}
