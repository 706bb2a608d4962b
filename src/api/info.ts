import { BUILD_REMEDY, loadAddon } from '../engine/native/addon';
import { chooseKernel } from '../engine/native/engine';
import { requestedEngine } from '../engine/select';
import { packageVersion } from '../system/package';
import type { CommonFields, Info } from '../types';

/** Which engine a job would use, and why. */
export function info(options?: Pick<CommonFields, 'engine'>): Info {
  const version = packageVersion();
  if (requestedEngine(options?.engine) === 'node') {
    const asker = options?.engine ? '--engine' : 'FASTFILL_ENGINE';
    return { version, engine: 'node', reason: `${asker} asks for it` };
  }
  const loaded = loadAddon();
  if ('reason' in loaded) return { version, engine: 'node', ...loaded, remedy: BUILD_REMEDY };
  const { addon, file } = loaded;
  return {
    version,
    engine: 'native',
    addon: file,
    kernel: chooseKernel(addon),
    kernels: [...addon.kernels],
  };
}
