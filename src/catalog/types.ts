// Implements --type, which selects a content by the name of a file format.

import type { Ingredients } from '../content/modifiers';
import { type FastfillError, invalidOption } from '../errors';
import { msg, option } from '../messages';
import { excerpt, quote } from '../printable';
import { nearestName } from '../suggest';
import { type Option, toText } from '../values/option';
import type { Definition } from './definition';
import { CONTENTS, type OfAllContents } from './list';

type Types = NonNullable<Definition['types']>;
type TypeModifier = Extract<(typeof CONTENTS)[number], { typeTakes: unknown }>['typeTakes'][number];

const DEFINITIONS: readonly Definition[] = CONTENTS;
const ALL_TYPES: Types = Object.assign({}, ...DEFINITIONS.map(({ types }) => types));
const TYPE_NAMES = [...Object.keys(ALL_TYPES), 'auto'];

/** The options that go with some value of --type. */
export const TYPE_TAKES: TypeModifier[] = CONTENTS.flatMap((content) =>
  'typeTakes' in content ? content.typeTakes : [],
);

/** Returns a path's extension in lower case, or an empty string if it has none. */
export function extensionOf(path: string | undefined): string {
  return /\.(\w+)$/.exec(path ?? '')?.[1].toLowerCase() ?? '';
}

/** Returns the type that an extension means, such as `jpeg` for `JPG`, if there is one. */
export function knownTypeOf(extension: string, types: Types = ALL_TYPES): string | undefined {
  return Object.keys(types).find((type) =>
    types[type].extensions.includes(extension.toLowerCase()),
  );
}

const SPELLINGS = [...Object.values(ALL_TYPES).flatMap(({ extensions }) => extensions), 'auto'];

/** JSON Schema has no flag that ignores letter case. */
function inAnyCase(word: string): string {
  return word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

export const typeOption: Option<keyof OfAllContents<'types'> | 'auto', string> = {
  placeholder: 'name',
  help: 'txt, csv, png, pdf, ...; auto uses the extension',
  choices: TYPE_NAMES,
  json: {
    type: 'string',
    pattern: `^(${SPELLINGS.map(inAnyCase).join('|')})$`,
    examples: TYPE_NAMES,
  },
  read(value, name) {
    const typed = toText(value, name);
    const type = typed.toLowerCase() === 'auto' ? 'auto' : knownTypeOf(typed);
    if (type) return type;
    const meant = nearestName(typed, TYPE_NAMES);
    throw invalidOption(
      msg`${option('type')} ${excerpt(typed)} is unknown.`,
      `${meant ? `Did you mean ${meant}? ` : ''}The types are ${TYPE_NAMES.join(', ')}.`,
    );
  },
};

interface Resolved {
  definition: Definition;
  /** The file format, if the content has formats and one of them was chosen. */
  type?: string;
}

function unknownExtension(types: Types, path: string | undefined): FastfillError {
  const isStream = path === undefined || path === '-';
  const cause = isStream ? 'a stream has none' : `that of ${quote(path)} is unknown`;
  const extensions = Object.values(types).flatMap((type) => type.extensions);
  return invalidOption(
    msg`${option('type', 'auto')} goes by the extension, and ${cause}.`,
    `Name the type, or end a file's name in .${extensions.join(', .')}.`,
  );
}

/** Handles --type without another content option. The type then selects the content. */
function resolveLoneType(options: Ingredients, path?: string): Resolved {
  const type = options.type === 'auto' ? knownTypeOf(extensionOf(path)) : options.type;
  const definition = DEFINITIONS.find(({ types }) => type !== undefined && types?.[type]);
  if (!definition) throw unknownExtension(ALL_TYPES, path);
  const stray = TYPE_TAKES.find((name) => name in options && !definition.typeTakes?.includes(name));
  if (stray) throw invalidOption(msg`${option(stray)} does not apply to ${option('type', type)}.`);
  return { definition, type };
}

/** Returns the content that the options select, and its file format. */
export function resolveType(options: Ingredients, path?: string): Resolved {
  const { choice, type } = options;
  const definition = DEFINITIONS.find(({ choices }) => choices?.[choice]);
  if (!definition) return resolveLoneType(options, path);
  const { choices, types = {} } = definition;
  if (!choices?.[choice].takes.includes('type')) return { definition };
  if (type === undefined) return { definition, type: knownTypeOf(extensionOf(path), types) };
  const named = type === 'auto' ? knownTypeOf(extensionOf(path)) : type;
  if (named === undefined) throw unknownExtension(types, path);
  const made = [...Object.keys(types), ...(definition.alsoMakes ?? [])];
  if (made.includes(named)) return { definition, type: named };
  throw invalidOption(
    msg`The type ${named} does not apply to ${option(choice)}.`,
    msg`Use ${made.join(', ')}, or leave ${option(choice)} out.`,
  );
}
