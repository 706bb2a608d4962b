// --type, which chooses a content by the name of a file format.

import type { Definition } from '../content/content';
import type { Ingredients } from '../content/modifiers';
import { type FastfillError, invalidOption } from '../errors';
import { msg, option } from '../messages';
import { type Option, toText } from '../options/values';
import { excerpt, quote } from '../printable';
import { nearestName } from '../suggest';

/** Each type, and the extensions that mean it. */
export type Types = Record<string, readonly string[]>;

/** In small letters, and empty if there is none. */
export function extensionOf(path: string | undefined): string {
  return /\.(\w+)$/.exec(path ?? '')?.[1].toLowerCase() ?? '';
}

export function typeOfExtension(types: Types, extension: string | undefined): string | undefined {
  return Object.keys(types).find((type) => types[type].includes(extension?.toLowerCase() ?? ''));
}

export function typeOption<Name extends string>(
  types: Record<Name, readonly string[]>,
): Option<Name | 'auto', string> {
  const choices = [...Object.keys(types), 'auto'];
  const read = (value: unknown, name: string): string => {
    const typed = toText(value, name);
    const type = typed.toLowerCase() === 'auto' ? 'auto' : typeOfExtension(types, typed);
    if (type) return type;
    const meant = nearestName(typed, choices);
    throw invalidOption(
      msg`${option('type')} ${excerpt(typed)} is unknown.`,
      `${meant ? `Did you mean ${meant}? ` : ''}The types are ${choices.join(', ')}.`,
    );
  };
  return {
    placeholder: 'name',
    help: 'csv, jsonl, png, pdf, zip, ..., or auto by extension',
    choices,
    read,
  };
}

interface Resolved {
  definition: Definition;
  /** Set if the content has types, and one is known. */
  type?: string;
}

function typesOf(definitions: readonly Definition[]): Types {
  return Object.assign({}, ...definitions.map(({ types }) => types));
}

function typeByExtension(types: Types, path: string | undefined): string | undefined {
  return typeOfExtension(types, extensionOf(path));
}

function unknownExtension(types: Types, path: string | undefined): FastfillError {
  const isStream = path === undefined || path === '-';
  const cause = isStream ? 'a stream has none' : `that of ${quote(path)} is unknown`;
  return invalidOption(
    msg`${option('type', 'auto')} goes by the extension, and ${cause}.`,
    `Name the type, or end a file's name in .${Object.values(types).flat().join(', .')}.`,
  );
}

/** For `type` alone, which then chooses the content. */
function resolveLoneType(
  all: readonly Definition[],
  options: Ingredients,
  path?: string,
): Resolved {
  const type = options.type === 'auto' ? typeByExtension(typesOf(all), path) : options.type;
  const definition = all.find(({ types }) => type !== undefined && types?.[type]);
  if (!definition) throw unknownExtension(typesOf(all), path);
  const modifiers = all.flatMap(({ typeTakes }) => typeTakes ?? []);
  const stray = modifiers.find((name) => name in options && !definition.typeTakes?.includes(name));
  if (stray) throw invalidOption(msg`${option(stray)} does not apply to ${option('type', type)}.`);
  return { definition, type };
}

/** The content that the options choose. */
export function resolveType(
  all: readonly Definition[],
  options: Ingredients,
  path?: string,
): Resolved {
  const { choice, type } = options;
  const definition = all.find(({ choices }) => choice in choices);
  if (!definition) return resolveLoneType(all, options, path);
  if (!definition.choices[choice].takes.includes('type')) return { definition };

  const types = typesOf([definition]);
  if (type === undefined) return { definition, type: typeByExtension(types, path) };
  const named = type === 'auto' ? typeByExtension(typesOf(all), path) : type;
  if (named === undefined) throw unknownExtension(types, path);
  const made = [...Object.keys(types), ...(definition.alsoMakes ?? [])];
  if (made.includes(named)) return { definition, type: named };
  throw invalidOption(
    msg`The type ${named} does not apply to ${option(choice)}.`,
    msg`Use ${made.join(', ')}, or leave ${option(choice)} out.`,
  );
}
