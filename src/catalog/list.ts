// The catalog holds everything that a file can be filled with, a folder for each content. This file
// lists them, and is the only one here that the rest of fastfill may import.
//
// For `--line hello`, `prepareRecipe` finds the content that has the option `line`, which is
// `pattern`, and lets it read its options. `makerOf` later gives the functions that fit that recipe
// to a size and render its bytes. The first option of the first content is the default.

import { type Choice, choice, type Definition, type Maker, type Recipe } from '../content/content';
import { type Ingredients, SHARED_MODIFIERS } from '../content/modifiers';
import type { Steps } from '../content/steps';
import type { Checked, Option } from '../options/values';
import { files } from './files';
import { ownFile } from './files/own';
import { KNOWN_TYPES } from './known-types';
import { pattern } from './pattern';
import { random } from './random';
import { randomText } from './random-text';
import { records } from './records';
import { rows } from './rows';
import { sequence } from './sequence';
import { resolveType, typeOption } from './types';

export { knownTypeOf } from './known-types';
export { warningsAboutName } from './name-warnings';
export { refuseUnsuitableSize } from './sizes';

// By `typeof`, since a type that the compiler spells out loses the options' comments.
type Contents = [
  typeof pattern,
  typeof random,
  typeof randomText,
  typeof records,
  typeof sequence,
  typeof rows,
  typeof files,
  typeof ownFile,
];
const CONTENTS: Contents = [pattern, random, randomText, records, sequence, rows, files, ownFile];

const BY_TYPE = {
  /** A file that this format's readers accept. `auto` goes by the extension. */
  type: choice(typeOption(KNOWN_TYPES), ...rows.typeTakes, ...files.typeTakes),
};

/** One table that holds the options of every content, for the types. */
type Merged<List, Table extends keyof Definition> = List extends readonly [
  infer First extends Definition,
  ...infer Rest,
]
  ? First[Table] & Merged<Rest, Table>
  : unknown;
export type Choices = Merged<Contents, 'choices'> & typeof BY_TYPE;
export type Modifiers = Merged<Contents, 'modifiers'> & typeof SHARED_MODIFIERS;
export type ContentChecked = Checked<Choices & Modifiers>;

export const CHOICES: Record<string, Choice> = Object.assign(
  {},
  ...CONTENTS.map(({ choices }) => choices),
  BY_TYPE,
);
export const MODIFIERS: Record<string, Option> = Object.assign(
  {},
  SHARED_MODIFIERS,
  ...CONTENTS.map(({ modifiers }) => modifiers),
);

const DEFINITIONS: readonly Definition[] = CONTENTS;

/** `path` is the target's name, whose extension may choose a type. */
export function prepareRecipe(options: Ingredients, path?: string): Recipe | Steps<Recipe> {
  const { definition, type } = resolveType(DEFINITIONS, options, path);
  return definition.maker.prepare({ ...options, type });
}

/** For a recipe or a format. */
export function makerOf({ kind }: { kind: string }): Maker {
  const found = DEFINITIONS.find(({ maker }) => maker.kind === kind);
  if (!found) throw new Error(`There is no content of the kind ${kind}.`);
  return found.maker;
}
