// --type, which chooses a content by the name of a file format.

import { invalidOption } from '../errors';
import { msg, option } from '../messages';
import { type Option, toText } from '../options/values';
import { excerpt, quote } from '../printable';
import { nearestName } from '../suggest';
import type { Definition } from './content';

/** Each type, and the extensions that mean it. */
export type Types = Record<string, readonly string[]>;

function typeFor(types: Types, extension: string | undefined): string | undefined {
  return Object.keys(types).find((type) => types[type].includes(extension?.toLowerCase() ?? ''));
}

export function typeOption<Name extends string>(
  types: Record<Name, readonly string[]>,
): Option<Name | 'auto', string> {
  const choices = [...Object.keys(types), 'auto'];
  const read = (value: unknown, name: string): string => {
    const typed = toText(value, name);
    const type = typed.toLowerCase() === 'auto' ? 'auto' : typeFor(types, typed);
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

interface Typed {
  choice: string;
  type?: string;
}

/** The content that the options choose, and its type if it has types and one is known. */
export function resolveType(
  contents: readonly Definition[],
  options: Typed,
  path: string | undefined,
): [Definition, string | undefined] {
  const { choice } = options;
  const chosen = contents.find(({ choices }) => choice in choices);
  if (chosen && !chosen.choices[choice].takes.includes('type')) return [chosen, undefined];
  const types: Types = Object.assign(
    {},
    ...(chosen ? [chosen] : contents).map((each) => each.types),
  );
  const byName = typeFor(types, /\.(\w+)$/.exec(path ?? '')?.[1]);
  const type = (options.type ?? 'auto') === 'auto' ? byName : options.type;
  if (options.type === 'auto' && !type) {
    throw invalidOption(
      msg`${option('type', 'auto')} goes by the extension, and ${path === undefined || path === '-' ? 'a stream has none' : `that of ${quote(path)} is unknown`}.`,
      `Name the type, or end a file's name in .${Object.values(types).flat().join(', .')}.`,
    );
  }
  if (type !== undefined && !(type in types)) {
    throw invalidOption(
      msg`${option('type', type)} does not apply to ${option(choice)}.`,
      `Use ${Object.keys(types).join(', ')}.`,
    );
  }
  if (chosen) return [chosen, type];
  const owner = contents.find((each) => (type as string) in (each.types ?? {})) as Definition;
  const stray = contents
    .flatMap(({ typeTakes }) => typeTakes ?? [])
    .find((name) => name in options && !owner.typeTakes?.includes(name));
  if (stray) throw invalidOption(msg`${option(stray)} does not apply to ${option('type', type)}.`);
  return [owner, type];
}
