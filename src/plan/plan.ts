// Everything about a job that its options and input files settle. Nothing after it sees them.

import type { Recipe } from '../content/content';
import { recipeOf } from '../content/list';
import { isSteps, runSteps } from '../content/steps';
import type { Access } from '../engine/engine';
import type { Watching } from '../engine/watch';
import { invalidOption, throwIfAborted } from '../errors';
import { flagOf, type Text } from '../messages';
import { FILE_OPTIONS, type Options } from '../options/read';
import { type Fraction, parseShare } from '../options/size';
import { amountOf, bytesOf, chooseSeed, type Sizer } from './amount';
import { doubtsAbout } from './doubts';
import type { Layout, Shape } from './layout';
import { shapeOf } from './sets';
import { type Tuning, tuningOf } from './settings';

/** A share may shrink by this much to suit its content, and is refused beyond that. */
const MOST_ROUNDING = 2 << 20;

/** How the files get under their names. */
export interface Placing {
  access: Extract<Access, 'atomic' | 'inPlace' | 'part'>;
  replace: boolean;
  parents: boolean;
  takesSpace: boolean;
  checksSpace: boolean;
  clones: boolean;
}

export interface Plan {
  layout: Layout;
  placing: Placing;
  tuning: Tuning;
  watching: Watching;
  warnings: Text[];
  isPlainText(): boolean;
}

/** A plan that lacks only its size, a share of the free space. */
export interface Outline {
  share: Fraction;
  shape: Shape;
  placing: Placing;
  at(size: number): Promise<Plan>;
}

function refuseMisuseOfStandardStream(options: Options, checking: boolean): void {
  const reads = ([name, value]: [string, unknown]): boolean =>
    value === '-' && FILE_OPTIONS[name]?.placeholder === 'file';
  const [reader] = (checking && Object.entries(options).find(reads)) || [];
  if (reader) throw invalidOption(`--check and ${flagOf(reader)} cannot both read standard input.`);
  const placer = (['inPlace', 'parents'] as const).find((name) => !checking && options[name]);
  if (placer) throw invalidOption(`${flagOf(placer)} does not apply to standard output.`);
}

function placingOf(options: Options, recipe: Recipe): Placing {
  return {
    access: options.part !== undefined ? 'part' : options.inPlace ? 'inPlace' : 'atomic',
    replace: options.force === true,
    parents: options.parents === true || options.fanout !== undefined,
    takesSpace: recipe.unwritten !== 'sparse',
    checksSpace: !options.noSpaceCheck,
    clones: options.clone === true,
  };
}

export async function makePlan(
  path: string,
  options: Options,
  checking: boolean,
): Promise<Plan | Outline> {
  if (path === '-') refuseMisuseOfStandardStream(options, checking);
  // Under these, two runs must agree on the bytes.
  const repeated = checking ? '--check' : options.part === undefined ? undefined : '--part';
  const share = parseShare(options.size);
  if (share && repeated) {
    throw invalidOption(
      `A size in percent cannot go with ${repeated}, since free space changes.`,
      'Give the size in bytes.',
    );
  }
  const amount = share ? undefined : amountOf(options);
  const shape = shapeOf(path, options);
  const tuning = tuningOf(options, checking);
  const seed = chooseSeed(options, repeated);
  throwIfAborted(options.signal);
  const work = recipeOf(options, path);
  const recipe = isSteps(work) ? await runSteps(work, options.signal) : work;
  const placing = placingOf(options, recipe);
  const planFor = async (sizer: Sizer): Promise<Plan> => ({
    layout: await shape.lay(sizer, seed),
    warnings: [...doubtsAbout(path, options), ...(recipe.warnings ?? [])],
    placing,
    tuning: tuning(recipe),
    watching: { signal: options.signal, onProgress: options.onProgress },
    isPlainText: recipe.isPlainText,
  });
  if (amount) return planFor(amount(recipe, seed));
  const nearby = (size: number, own: string | undefined): number => {
    const below = recipe.nearest?.(size, own)[0] ?? size;
    return size - below <= MOST_ROUNDING ? below : size;
  };
  const at: Outline['at'] = (size) => planFor(bytesOf(recipe, (own) => nearby(size, own)));
  return { share: share as Fraction, shape, placing, at };
}
