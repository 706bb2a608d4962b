// The plan of a stream: one range of one content.

import { prepareRecipe } from '../catalog/list';
import type { Content, Recipe } from '../content/content';
import { isSteps, runStepsEagerly, runStepsNow } from '../content/steps';
import { invalidOption, invalidSize, refuseWarnings } from '../errors';
import { joinTexts, type Text } from '../messages';
import type { Options } from '../options/read';
import { attempt } from '../system/fs';
import { fitContent } from './fit';
import { chooseSeed, plannedSize, refuseLoneRange } from './plan';
import { warningsAbout } from './warnings';

export interface StreamPlan {
  content: Content;
  start: number;
  length: number;
}

/** A stream must say its seed and its length at once, though an input file is read later. */
export class StreamPlanner {
  readonly seed: string | undefined;
  /** Rejects if an input file cannot be used. Any other fault has thrown before. */
  readonly plan: Promise<StreamPlan>;
  /** Set once any input file has been read. */
  warning?: string;
  private known?: { length: number; mime?: string };

  /** `repeater` is as for `chooseSeed`. */
  constructor(
    private readonly options: Options,
    repeater?: Text,
  ) {
    const { start = 0, end = Infinity, size, signal } = options;
    if (start > end) throw invalidOption(`The start, ${start}, lies past the end, ${end}.`);
    if (size.kind === 'percent') {
      throw invalidSize(
        'The size is a percentage of free space, which only a new file can have.',
        'Give it in bytes.',
      );
    }
    refuseLoneRange(options);
    this.seed = chooseSeed(options, repeater);
    const prepared = prepareRecipe(options);
    const recipe = isSteps(prepared) ? runStepsEagerly(prepared, signal) : prepared;
    this.plan =
      'then' in recipe
        ? recipe.then((read) => this.planFor(read))
        : Promise.resolve(this.planFor(recipe));
  }

  /** NaN while it depends on a pipe that is still unread. */
  get length(): number {
    return this.known?.length ?? attempt(() => this.lengthNow()) ?? Number.NaN;
  }

  get mime(): string | undefined {
    if (!this.known) attempt(() => this.planNow());
    return this.known?.mime;
  }

  private lengthNow(): number | undefined {
    const { size, tail } = this.options;
    if (size.kind === 'bytes' && tail !== 'drop') return this.lengthWithin(size.bytes);
    return this.planNow()?.length;
  }

  private planNow(): StreamPlan | undefined {
    const prepared = prepareRecipe(this.options);
    const recipe = isSteps(prepared) ? runStepsNow(prepared) : prepared;
    return recipe && this.planFor(recipe);
  }

  private lengthWithin(size: number): number {
    const { start = 0, end = Infinity } = this.options;
    return Math.max(0, Math.min(end + 1, size) - start);
  }

  private planFor(recipe: Recipe): StreamPlan {
    const content = fitContent(recipe, plannedSize(this.options, recipe), this.seed);
    const warnings = warningsAbout(undefined, this.options, recipe);
    if (content.warning) warnings.push(content.warning);
    if (this.options.strict) refuseWarnings(warnings);
    if (warnings.length > 0) this.warning = joinTexts(warnings, ' ').library;
    this.known = { length: this.lengthWithin(content.size), mime: recipe.mime };
    return { content, start: this.options.start ?? 0, length: this.known.length };
  }
}
