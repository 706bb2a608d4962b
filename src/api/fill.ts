import { selectEngine } from '../engine/select';
import { invalidOption } from '../errors';
import { type Options, readFileOptions, toPath } from '../plan/options';
import { outline, type Plan } from '../plan/plan';
import { hasCode } from '../system/fs';
import { preflight } from '../target/preflight';
import type { FillManyOptions, FillOptions, FillResult, Path } from '../types';
import { Writer } from './write';

async function* fillFiles(path: string, options: Options): AsyncGenerator<FillResult[]> {
  const engine = selectEngine(options.engine);
  const { size, recipe, at } = await outline(path, options, false);
  if (typeof size === 'number') {
    const plan = at(size);
    return yield* new Writer(plan, await preflight(plan, engine), engine).run();
  }

  const { sizesOfShare } = require('../target/share') as typeof import('../target/share');
  const plans = (await sizesOfShare(path, size, options, engine)).map((bytes) =>
    at(recipe.roundDown?.(bytes) ?? bytes),
  );
  const survey = await preflight(plans[0], engine);
  for (const plan of plans) {
    // An attempt in place leaves its file for the next to replace.
    const force = options.force || (options.inPlace && plan !== plans[0]);
    // While a smaller size is left, a failure to reserve spares writing this one.
    const preallocation = plan === plans.at(-1) ? 'hint' : 'required';
    const tuning: Plan['tuning'] = (...job) => ({ ...plan.tuning(...job), preallocation });
    try {
      return yield* new Writer(
        { ...plan, tuning, options: { ...options, force } },
        survey,
        engine,
      ).run();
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
export async function fill(path: Path, options: FillOptions): Promise<FillResult> {
  const name = toPath(path, 'the file');
  const checked = readFileOptions(options);
  if (isSet(checked))
    throw invalidOption('fill makes one file.', 'Use fillMany for count or split.');
  const results: FillResult[] = [];
  for await (const batch of fillFiles(name, checked)) results.push(...batch);
  return results[0];
}

/**
 * As {@link fillMany}, but yields each result, so that memory stays flat for millions of files.
 * Files are made up to 1,024 ahead of the loop.
 *
 * @example for await (const { path } of fillEach('f{n}', { size: 1, count: 1e6 })) log(path);
 */
export async function* fillEach(path: Path, options: FillManyOptions): AsyncGenerator<FillResult> {
  const name = toPath(path, 'the file');
  const checked = readFileOptions(options);
  if (!isSet(checked)) throw invalidOption('A set needs count or split.', 'Use fill for one file.');
  for await (const batch of fillFiles(name, checked)) yield* batch;
}

/**
 * Creates `count` files of the size, or one content `split` into files. `{n}` in the path becomes
 * each file's number.
 *
 * @example await fillMany('upload-{n}.bin', { size: '4KiB', count: 1000, random: true });
 */
export async function fillMany(path: Path, options: FillManyOptions): Promise<FillResult[]> {
  const results: FillResult[] = [];
  for await (const result of fillEach(path, options)) results.push(result);
  return results;
}
