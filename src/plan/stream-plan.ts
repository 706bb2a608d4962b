// Plans a job that writes no file, but gives one range of one content as a stream or a buffer.

import { prepareRecipe } from '../catalog';
import type { Content, Recipe } from '../content/content';
import { runStepsEagerly, runStepsNow } from '../content/steps';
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

  /** `needsSameBytes` is explained at `chooseSeed`. */
  constructor(
    private readonly options: Options,
    needsSameBytes?: Text,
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
    this.seed = chooseSeed(options, needsSameBytes);
    const recipe = runStepsEagerly(prepareRecipe(options), signal);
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
    if (size.kind === 'bytes' && tail !== 'drop') return this.lengthWithin(size.bytes);
    return this.planNow()?.length;
  }

  private planNow(): StreamPlan | undefined {
    const recipe = runStepsNow(prepareRecipe(this.options));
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
