// This folder is the TypeScript side of the native engine. addon.ts loads the C++ addon, packing.ts
// converts tasks and outcomes for it, and this file presents it as an `Engine`.
import { toNamespacedPath } from 'node:path';
import type { Content } from '../../content/content';
import { type Key, keyBytes } from '../../content/key-stream';
import { invalidOption } from '../../errors';
import { excerpt } from '../../printable';
import { environment } from '../../system/environment';
import { usableCores } from '../../system/limits';
import type { BackgroundRenderer, Engine, PartialRenderer, Report } from '../engine';
import type { Addon, KeyedContent } from './addon';
import { packTasks, unpackReport } from './packing';

/** Fewer bytes are rendered before another thread would have woken up. */
const SHORTEST_IN_BACKGROUND = 4 << 20;

export function chooseKernel({ kernels }: Addon): string {
  const kernel = environment('FASTFILL_AES') || kernels[0];
  if (kernels.includes(kernel)) return kernel;
  throw invalidOption(
    `FASTFILL_AES names ${excerpt(kernel)}, which this processor does not run.`,
    `It runs ${kernels.join(', ')}.`,
  );
}

function inBackground(addon: Addon, source: KeyedContent): BackgroundRenderer {
  const renderElsewhere = addon.createBackgroundRenderer(source);
  let renderHere: PartialRenderer | undefined;
  const threads = usableCores();
  return {
    threads,
    async render(offset, out) {
      const hasSucceeded = await new Promise<boolean>((resolve) => {
        if (!renderElsewhere(offset, out, resolve, threads)) resolve(false);
      });
      if (hasSucceeded) return;
      renderHere ??= addon.createRenderer(source);
      renderHere(offset, out);
    },
    // The threads belong to the addon, and do nothing while no render is asked for.
    close() {},
  };
}

export function nativeEngine(addon: Addon): Engine {
  const kernel = chooseKernel(addon);
  const sourceOf = (content: Content, key: Key): KeyedContent => ({
    content,
    key: keyBytes(key),
    kernel,
  });
  return {
    name: 'native',
    start({ tasks, temporaryStem = '', temporaryFolder, ...request }, onHeld) {
      const temporaries = {
        temporaryStem,
        temporaryFolder: toNamespacedPath(temporaryFolder ?? ''),
      };
      let settle: (report: Report) => void;
      const job = addon.start({ ...request, ...packTasks(tasks), ...temporaries, kernel }, () => {
        const packed = job.report();
        if (packed) settle(unpackReport(packed));
        else onHeld();
      });
      const report = new Promise<Report>((resolve) => {
        settle = resolve;
      });
      return { ...job, report };
    },
    reflinkedBytes: async (path) => addon.reflinkedBytes({ path }),
    canClone: (path) => addon.canClone({ path }),
    measureVolume: (folder) => addon.measureVolume({ path: toNamespacedPath(folder) }),
    teardown: {
      addFolder: (owner, path) => addon.removeAtTeardown({ owner, path: toNamespacedPath(path) }),
      forget: (owner) => addon.keepAtTeardown({ owner }),
    },
    createRenderer: (content, key) => addon.createRenderer(sourceOf(content, key)),
    createBackgroundRenderer: (content, key, length) =>
      length < SHORTEST_IN_BACKGROUND ? undefined : inBackground(addon, sourceOf(content, key)),
    preferHugePages: addon.preferHugePages,
  };
}
