import { checkFiles } from '../check/check-files';
import { checkSource, isByteSource } from '../check/check-source';
import { libraryCaller } from '../job/caller';
import { readFileOptions, readSourceOptions } from '../options/read';
import type { ByteSource, CheckOptions, CheckResult, CheckSourceOptions, Path } from '../types';
import { toPath } from '../values/option';

/**
 * Compares a file, or a set, with what the same options would write. Writes nothing.
 *
 * @example const { ok, offset } = await check('noise.bin', { size: '1TB', random: true, seed: '7' });
 */
export function check(path: Path, options: CheckOptions): Promise<CheckResult>;
/**
 * Compares bytes in memory or from a stream. `start` and `end` say which range they should be.
 *
 * @example const { damage } = await check(response.body, { size, random: true, seed, all: true });
 */
export function check(source: ByteSource, options: CheckSourceOptions): Promise<CheckResult>;
export async function check(source: Path | ByteSource, options: unknown): Promise<CheckResult> {
  if (isByteSource(source)) return checkSource(source, readSourceOptions(options));
  const name = toPath(source, 'the file');
  const parsed = readFileOptions(options);
  const { result } = await checkFiles(name, parsed, libraryCaller(parsed));
  return result;
}
