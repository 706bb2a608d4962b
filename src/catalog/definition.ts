// What the index.ts of a content exports, so that it can be put on the list of contents.
import type { Maker, Recipe } from '../content/content';
import type { Ingredients } from '../content/modifiers';
import type { Amount, PieceSize } from '../values/amount';
import type { Option } from '../values/option';

/** An option that selects a content, such as `line`. `takes` lists the options that go with it. */
export type Choice<Declared = Option, Modifier = string> = Declared & {
  takes: readonly Modifier[];
};

export function choice<Declared, const Modifier extends string = never>(
  option: Declared,
  ...takes: Modifier[]
): Choice<Declared, Modifier> {
  return { ...option, takes };
}

/** The options that the catalog reads. A content itself never sees the size before `fit`. */
export type SizedIngredients = Ingredients & { size: Amount; split?: PieceSize };

/** A recipe that may name its file format, such as `png` or `csv`. Only the catalog reads that. */
export interface TypedRecipe extends Recipe {
  type?: string;
}

export interface Definition {
  /** The `kind` of the content's recipes and formats. native/content/list.cc has the same name. */
  kind: string;
  maker: Maker<Ingredients, TypedRecipe>;
  /** The options that select this content. */
  choices?: Record<string, Choice>;
  /** The options that adjust only this content. The shared ones are in content/modifiers.ts. */
  modifiers?: Record<string, Option>;
  /** The values of --type that select this content, each with the extensions that mean it. */
  types?: Record<string, { extensions: readonly string[] }>;
  /** The options that go with those types. */
  typeTakes?: readonly string[];
  /** Types that select another content, but which this one makes if one of its choices is given. */
  alsoMakes?: readonly string[];
}
