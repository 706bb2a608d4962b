// This folder is the TypeScript side of the native engine. addon.ts loads the C++ addon, packing.ts
// converts tasks and outcomes for it, and this file presents it as an `Engine`.
import { toNamespacedPath } from 'node:path';
import { keyBytes } from '../../content/key-stream';
import { invalidOption } from '../../errors';
import { excerpt } from '../../printable';
import { environment } from '../../system/environment';
import type { Engine, Report } from '../engine';
import type { Addon } from './addon';
import { packTasks, unpackReport } from './packing';

export function chooseKernel({ kernels }: Addon): string {
  const kernel = environment('FASTFILL_AES') || kernels[0];
  if (kernels.includes(kernel)) return kernel;
  throw invalidOption(
    `FASTFILL_AES names ${excerpt(kernel)}, which this processor does not run.`,
    `It runs ${kernels.join(', ')}.`,
  );
}

export function nativeEngine(addon: Addon): Engine {
  const kernel = chooseKernel(addon);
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
    freeBytes: (folder) => addon.freeBytes({ path: toNamespacedPath(folder) }),
    teardown: {
      addFolder: (owner, path) => addon.removeAtTeardown({ owner, path: toNamespacedPath(path) }),
      forget: (owner) => addon.keepAtTeardown({ owner }),
    },
    createRenderer: (content, key) => addon.createRenderer({ content, key: keyBytes(key), kernel }),
  };
}
