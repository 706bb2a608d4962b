// Plans a job that writes no file, but gives one range of one content as a stream or a buffer.

import { prepareRecipe } from '../catalog';
import type { Content, Recipe } from '../content/content';
import { runStepsEagerly, runStepsNow } from '../content/steps';
import { invalidOption, invalidSize, refuseWarnings } from '../errors';
import { joinTexts } from '../messages';
import type { Options } from '../options/read';
import { attempt } from '../system/fs';
import { fitContent } from './fit';
import { chooseSeed, plannedSize, refuseLoneRange } from './plan';
import { warningsAbout } from './warnings';

export interface StreamPlan {
  content: Content;
  start: number;
  length: number;
  /** The warnings, joined. */
  warning?: string;
}

export function refuseImpossibleStream(options: Options): void {
  const { start = 0, end = Infinity, size } = options;
  if (start > end) throw invalidOption(`The start, ${start}, lies past the end, ${end}.`);
  if (size.kind === 'percent') {
    throw invalidSize(
      `The size is ${size.level ? 'a level' : 'a percentage of free space'}, which only a new file can have.`,
      'Give it in bytes.',
    );
  }
  refuseLoneRange(options);
}

function lengthWithin({ start = 0, end = Infinity }: Options, size: number): number {
  return Math.max(0, Math.min(end + 1, size) - start);
}

export function planStream(options: Options, recipe: Recipe, seed: string | undefined): StreamPlan {
  const content = fitContent(recipe, plannedSize(options, recipe), seed);
  const warnings = warningsAbout(undefined, options, recipe);
  if (content.warning) warnings.push(content.warning);
  if (options.strict) refuseWarnings(warnings);
  return {
    content,
    start: options.start ?? 0,
    length: lengthWithin(options, content.size),
    warning: warnings.length > 0 ? joinTexts(warnings, ' ').library : undefined,
  };
}

/**
 * Plans a stream. Its seed and length must be available as soon as it is created, although its
 * input file, if it has one, is read only later.
 */
export class StreamPlanner {
  readonly seed: string | undefined;
  /** Rejects if an input file cannot be used. The constructor throws for all other errors. */
  readonly plan: Promise<StreamPlan>;
  /** The warnings, joined. With an input file, this is set only after the file has been read. */
  warning?: string;
  private known?: { length: number; mime?: string };

  constructor(private readonly options: Options) {
    refuseImpossibleStream(options);
    this.seed = chooseSeed(options);
    const recipe = runStepsEagerly(prepareRecipe(options), options.signal);
    this.plan =
      'then' in recipe
        ? recipe.then((read) => this.planFor(read))
        : Promise.resolve(this.planFor(recipe));
  }

  /** The length of the stream. It is NaN while it depends on a pipe that has not been read yet. */
  get length(): number {
    return this.known?.length ?? attempt(() => this.lengthNow()) ?? Number.NaN;
  }

  get mime(): string | undefined {
    if (!this.known) attempt(() => this.planNow());
    return this.known?.mime;
  }

  private lengthNow(): number | undefined {
    const { size, tail } = this.options;
    if (size.kind === 'bytes' && tail !== 'drop') return lengthWithin(this.options, size.bytes);
    return this.planNow()?.length;
  }

  private planNow(): StreamPlan | undefined {
    const recipe = runStepsNow(prepareRecipe(this.options));
    return recipe && this.planFor(recipe);
  }

  private planFor(recipe: Recipe): StreamPlan {
    const plan = planStream(this.options, recipe, this.seed);
    this.warning = plan.warning;
    this.known = { length: plan.length, mime: recipe.mime };
    return plan;
  }
}
