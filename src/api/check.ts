import { libraryCaller } from '../job/caller';
import { checkFiles } from '../job/check';
import { readFileOptions } from '../options/read';
import { toPath } from '../options/values';
import type { CheckOptions, CheckResult, Path } from '../types';

/**
 * Compares a file, or a set, with what the same options would write. Writes nothing.
 *
 * @example const { ok, offset } = await check('noise.bin', { size: '1TB', random: true, seed: '7' });
 */
export async function check(path: Path, options: CheckOptions): Promise<CheckResult> {
  const name = toPath(path, 'the file');
  const parsed = readFileOptions(options);
  return checkFiles(name, parsed, libraryCaller(parsed));
}
