// This folder holds the library's public functions, which src/index.ts exports. Each one checks its
// arguments and passes them to a job. This file has those that write files.
import { invalidOption } from '../errors';
import { libraryCaller } from '../job/caller';
import { runJob } from '../modes';
import { isSet, type Options, readFileOptions } from '../options/read';
import type { FillManyOptions, FillOptions, FillResult, Path } from '../types';
import { toPath } from '../values/option';

const MOST_AHEAD_OF_A_LOOP = 1024;

export async function collect(batches: AsyncIterable<FillResult[]>): Promise<FillResult[]> {
  const results: FillResult[] = [];
  for await (const batch of batches) results.push(...batch);
  return results;
}

export async function fillOne(path: string, options: Options): Promise<FillResult> {
  if (isSet(options))
    throw invalidOption('fill makes one file.', 'Use fillMany for count or split.');
  const [result] = await collect(
    runJob({ path, options, purpose: 'write' }, libraryCaller(options)),
  );
  return result;
}

/**
 * Creates one file of an exact size. It appears under its name only when it is complete.
 *
 * @example await fill('big.txt', { size: '10GB', line: 'hello' });
 */
export async function fill(path: Path, options: FillOptions): Promise<FillResult> {
  return fillOne(toPath(path, 'the file'), readFileOptions(options));
}

function fillSet(
  path: Path,
  options: FillManyOptions,
  mostFilesAhead?: number,
): AsyncGenerator<FillResult[]> {
  const name = toPath(path, 'the file');
  const parsed = readFileOptions(options);
  if (!isSet(parsed)) throw invalidOption('A set needs count or split.', 'Use fill for one file.');
  return runJob(
    { path: name, options: parsed, purpose: 'write' },
    { ...libraryCaller(parsed), mostFilesAhead },
  );
}

/**
 * As {@link fillMany}, but yields each result, so that memory stays flat for millions of files.
 * Files are made up to 1,024 ahead of the loop.
 *
 * @example for await (const { path } of fillEach('f{n}', { size: 1, count: 1e6 })) log(path);
 */
export async function* fillEach(path: Path, options: FillManyOptions): AsyncGenerator<FillResult> {
  for await (const batch of fillSet(path, options, MOST_AHEAD_OF_A_LOOP)) yield* batch;
}

/**
 * Creates `count` files of the size, or one content `split` into files. `{n}` in the path becomes
 * each file's number.
 *
 * @example await fillMany('upload-{n}.bin', { size: '4KiB', count: 1000, random: true });
 */
export async function fillMany(path: Path, options: FillManyOptions): Promise<FillResult[]> {
  return collect(fillSet(path, options));
}
