import { join } from 'node:path';
import { toPath, wrongType } from '../options/values';
import { builtin } from '../system/builtin';
import { explaining } from '../system/failure';
import type { FillOptions, TempResult } from '../types';
import { fill } from './fill';

/**
 * As {@link fill}, into a new private folder under the system's temporary one.
 *
 * @example await using file = await fillTemp('upload.bin', { size: '5MB', random: true });
 */
export async function fillTemp(name: string, options: FillOptions): Promise<TempResult> {
  if (/[\\/]|^\.\.?$/.test(toPath(name, 'the name')))
    throw wrongType('the name', 'a name without a folder', name);
  const { mkdtemp, rm } = builtin('node:fs/promises');
  const parent = builtin('node:os').tmpdir();
  const folder = await explaining(parent, 'write', () => mkdtemp(join(parent, 'fastfill-')));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  // Node 20 defines the symbol in its main realm alone, and test runners make others.
  const dispose: typeof Symbol.asyncDispose =
    Symbol.asyncDispose ?? Symbol.for('nodejs.asyncDispose');
  try {
    return { ...(await fill(join(folder, name), options)), remove, [dispose]: remove };
  } catch (error) {
    await remove();
    throw error;
  }
}
