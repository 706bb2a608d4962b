// The catalog holds everything that a file can be filled with, in one folder for each content.
// list.ts lists them. This file is the only one here that the rest of fastfill may import.
//
// For `--line hello`, `prepareRecipe` finds the content that has the option `line`, which is
// `pattern`, and lets it read its options. `makerOf` later returns the functions that fit that
// recipe to a size and render its bytes.
import type { Maker, Recipe } from '../content/content';
import { SHARED_MODIFIERS } from '../content/modifiers';
import { isSteps, type Steps } from '../content/steps';
import type { Text } from '../messages';
import type { Checked, Option } from '../values/option';
import { type Choice, choice, type Definition, type SizedIngredients } from './definition';
import { CONTENTS, type OfAllContents } from './list';
import { warningsAboutName } from './name-warnings';
import { refuseUnsuitableSize } from './sizes';
import { resolveType, TYPE_TAKES, typeOption } from './types';

export { HELP_TOPICS } from './help-topics';
export { knownTypeOf } from './types';

const DEFINITIONS: readonly Definition[] = CONTENTS;

const BY_TYPE = {
  /** Make a file that this format's readers accept. `auto` chooses by the extension. */
  type: choice(typeOption, ...TYPE_TAKES),
};

export type Choices = OfAllContents<'choices'> & typeof BY_TYPE;
export type Modifiers = OfAllContents<'modifiers'> & typeof SHARED_MODIFIERS;
export type ContentChecked = Checked<Choices & Modifiers>;

/** The options that select a content. */
export const CHOICES: Record<string, Choice> = Object.assign(
  {},
  ...DEFINITIONS.map(({ choices }) => choices),
  BY_TYPE,
);

/** The options that adjust a content. */
export const MODIFIERS: Record<string, Option> = Object.assign(
  {},
  SHARED_MODIFIERS,
  ...DEFINITIONS.map(({ modifiers }) => modifiers),
);

/**
 * Prepares the content that the options select. `path` is the name of the output, whose extension
 * may select a type, or get a warning. A stream has no name.
 */
export function* prepareRecipe(options: SizedIngredients, path?: string): Steps<Recipe> {
  const { definition, type } = resolveType(options, path);
  const aboutInputs: Text[] = [];
  const warn = (warning: Text): unknown => aboutInputs.push(warning);
  const prepared = definition.maker.prepare({ ...options, type, warn });
  const recipe = isSteps(prepared) ? yield* prepared : prepared;
  refuseUnsuitableSize(options, recipe);
  const aboutName =
    path === undefined ? [] : warningsAboutName(path, options, recipe, definition.maker);
  return { ...recipe, warnings: [...aboutName, ...aboutInputs, ...(recipe.warnings ?? [])] };
}

/** Returns the functions of the content that a recipe or a format belongs to. */
export function makerOf({ kind }: { kind: string }): Maker {
  const found = DEFINITIONS.find((definition) => definition.kind === kind);
  if (!found) throw new Error(`There is no content of the kind ${kind}.`);
  return found.maker;
}

export function hasLines(recipe: Recipe): boolean {
  return makerOf(recipe).hasLines?.(recipe) ?? recipe.shortestRow !== undefined;
}
