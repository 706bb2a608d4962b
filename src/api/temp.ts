import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { MadeFolders } from '../engine/made-folders';
import { selectEngine } from '../engine/select';
import { readFileOptions } from '../options/read';
import { builtin } from '../system/builtin';
import { explainingNow } from '../system/failure';
import type { FillOptions, TempResult } from '../types';
import { toPath, wrongType } from '../values/option';
import { fillOne } from './fill';

/**
 * As {@link fill}, into a new private folder under the system's temporary one.
 *
 * @example await using file = await fillTemp('upload.bin', { size: '5MB', random: true });
 */
export async function fillTemp(name: string, options: FillOptions): Promise<TempResult> {
  if (/[\\/]|^\.\.?$/.test(toPath(name, 'the name')))
    throw wrongType('the name', 'a name without a folder', name);
  // The root of a loaded job does not apply, since the folder is not the job's choice.
  const parsed = { ...readFileOptions(options), root: undefined };
  const made = new MadeFolders(selectEngine(parsed.engine));
  const parent = builtin('node:os').tmpdir();
  // mkdtemp would reveal the name too late for the clean-up of a terminated worker.
  const folder = join(parent, `fastfill-${builtin('node:crypto').randomBytes(6).toString('hex')}`);
  try {
    explainingNow(parent, 'write', () => made.make(folder, () => mkdirSync(folder, 0o700)));
  } catch (error) {
    made.keepAll();
    throw error;
  }
  const { rm } = builtin('node:fs/promises');
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  // Node 20 defines Symbol.asyncDispose only in its main realm, and test runners create other
  // realms.
  const dispose: typeof Symbol.asyncDispose =
    Symbol.asyncDispose ?? Symbol.for('nodejs.asyncDispose');
  try {
    const result = await fillOne(join(folder, name), parsed);
    return { ...result, remove, [dispose]: remove };
  } catch (error) {
    await remove();
    throw error;
  } finally {
    made.keepAll();
  }
}
