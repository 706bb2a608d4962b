import { selectEngine } from '../engine/select';
import { invalidOption } from '../errors';
import { type Options, readFileOptions } from '../options/read';
import { toPath } from '../options/values';
import { makePlan, type Plan } from '../plan/plan';
import { preflight } from '../preflight/preflight';
import { sizesOfShare } from '../preflight/share';
import { hasCode } from '../system/fs';
import type { FillManyOptions, FillOptions, FillResult, Path } from '../types';
import { reworded, rewording } from './wording';
import { Writer } from './write';

const MOST_AHEAD_OF_A_LOOP = 1024;

/** Yields the results a batch at a time. */
export async function* fillFiles(
  path: string,
  options: Options,
  mostAhead?: number,
): AsyncGenerator<FillResult[]> {
  const engine = selectEngine(options.engine);
  const planned = await makePlan(path, options, false);
  if ('layout' in planned)
    return yield* new Writer(planned, await preflight(planned, engine), engine).run(mostAhead);

  const plans = await Promise.all((await sizesOfShare(planned, engine)).map(planned.at));
  const survey = await preflight(plans[0], engine);
  for (const plan of plans) {
    // An attempt in place leaves its file for the next to replace.
    const replace =
      plan.placing.replace || (plan.placing.access === 'inPlace' && plan !== plans[0]);
    // While a smaller size is left, a failure to reserve spares writing this one.
    const preallocation = plan === plans.at(-1) ? 'hint' : 'required';
    const tuning: Plan['tuning'] = (...job) => ({ ...plan.tuning(...job), preallocation });
    try {
      const placing = { ...plan.placing, replace };
      return yield* new Writer({ ...plan, tuning, placing }, survey, engine).run(mostAhead);
    } catch (error) {
      if (plan === plans.at(-1) || !hasCode(error, 'ENOSPC')) throw error;
    }
  }
}

function isSet({ count, split }: Options): boolean {
  return count !== undefined || split !== undefined;
}

/**
 * Creates one file of an exact size. It appears under its name only when it is complete.
 *
 * @example await fill('big.txt', { size: '10GB', line: 'hello' });
 */
export function fill(path: Path, options: FillOptions): Promise<FillResult> {
  return rewording(async () => {
    const name = toPath(path, 'the file');
    const checked = readFileOptions(options);
    if (isSet(checked))
      throw invalidOption('fill makes one file.', 'Use fillMany for count or split.');
    const results: FillResult[] = [];
    for await (const batch of fillFiles(name, checked)) results.push(...batch);
    return results[0];
  });
}

async function* fillSet(
  path: Path,
  options: FillManyOptions,
  mostAhead?: number,
): AsyncGenerator<FillResult[]> {
  try {
    const name = toPath(path, 'the file');
    const checked = readFileOptions(options);
    if (!isSet(checked))
      throw invalidOption('A set needs count or split.', 'Use fill for one file.');
    yield* fillFiles(name, checked, mostAhead);
  } catch (error) {
    throw reworded(error);
  }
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
  const results: FillResult[] = [];
  for await (const batch of fillSet(path, options)) results.push(...batch);
  return results;
}
