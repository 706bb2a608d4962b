import { toNamespacedPath } from 'node:path';
import { invalidOption } from '../../errors';
import { excerpt } from '../../printable';
import type { Engine } from '../engine';
import type { Addon } from './addon';

export function chooseKernel({ kernels }: Addon): string {
  const kernel = process.env.FASTFILL_AES || kernels[0];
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
    start: (request) =>
      addon.start({
        ...request,
        kernel,
        tasks: request.tasks.map((task) => ({
          ...task,
          path: toNamespacedPath(task.path),
          draftPath: toNamespacedPath(task.draftPath),
        })),
      }),
    sharedBytes: async (path) => addon.sharedBytes({ path }),
    freeBytes: (folder) => addon.freeBytes({ path: toNamespacedPath(folder) }),
    createRenderer: (content, key) => addon.createRenderer({ content, key, kernel }),
  };
}
