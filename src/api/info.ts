import { loadAddon } from '../engine/native/addon';
import { chooseKernel } from '../engine/native/engine';
import { requestedEngine } from '../engine/select';
import { VERSION as version } from '../system/package';
import type { CommonFields, Info } from '../types';

/** Which engine a job would use, and why. */
export function info(options?: Pick<CommonFields, 'engine'>): Info {
  if (requestedEngine(options?.engine) === 'node') {
    const asker = options?.engine ? '--engine' : 'FASTFILL_ENGINE';
    return { version, engine: 'node', reason: `${asker} asks for it` };
  }
  const loaded = loadAddon();
  if ('reason' in loaded) return { version, engine: 'node', ...loaded };
  const { addon, file } = loaded;
  return {
    version,
    engine: 'native',
    addon: file,
    kernel: chooseKernel(addon),
    kernels: [...addon.kernels],
    ...(addon.failedKernels.length > 0 && { failedKernels: [...addon.failedKernels] }),
  };
}
