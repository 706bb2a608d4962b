// The user's own lists, for the field `list`.

import type { Ingredients } from '../../../content/modifiers';
import { sourceName } from '../../../content/source';
import type { Steps } from '../../../content/steps';
import { LF, readLines, strayEndOf } from '../../../content/text-file';
import { listOf, listOfLines, type TextList } from '../../../content/text-list';
import { invalidContent, invalidOption } from '../../../errors';
import { msg, option, type Text } from '../../../messages';
import {
  isObject,
  type Option,
  type Path,
  toPath,
  toText,
  wrongType,
} from '../../../options/values';
import { excerpt, grouped } from '../../../printable';

const MOST_ENTRIES = 1_000_000;

/** By name: the path of a file, or the entries themselves. */
export type ListSources = Map<string, string | string[]>;

export interface Lists {
  lists: Map<string, TextList>;
  warnings: Text[];
}

/** As the command has it. */
function nameAndFile(typed: unknown): [string, string] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(toText(typed, 'list')) ?? [];
  if (name) return [name, path];
  throw invalidOption(
    msg`Expected NAME=FILE for ${option('list')}, but received ${excerpt(String(typed))}.`,
    'Write it like cities=cities.txt, for the field list(cities).',
  );
}

export const listOption: Option<Record<string, Path | readonly string[]>, ListSources> = {
  placeholder: 'name=file',
  help: 'a file of lines for list(name); may be repeated',
  isRepeatable: true,
  read(value, name) {
    if (!isObject(value)) throw wrongType(name, 'an object of paths or arrays', value);
    const sources: ListSources = new Map();
    const given = Array.isArray(value) ? value.map(nameAndFile) : Object.entries(value);
    for (const [list, source] of given) {
      const subject = `the list ${excerpt(list)}`;
      if (sources.has(list))
        throw invalidOption(`The list ${excerpt(list)} is given twice.`, 'Keep one.');
      const isInline = Array.isArray(source);
      sources.set(
        list,
        isInline ? source.map((each) => toText(each, subject)) : toPath(source, subject),
      );
    }
    return sources;
  },
};

export function pathsOfLists(sources: ListSources | undefined): string[] {
  return [...(sources?.values() ?? [])].filter((source) => typeof source === 'string');
}

function refuseTooMany(name: string, count: number): void {
  if (count <= MOST_ENTRIES) return;
  throw invalidContent(
    `The list ${excerpt(name)} is past the limit of ${grouped(MOST_ENTRIES)} lines.`,
  );
}

/** A file's blank lines are left out. */
export function* readLists(sources: ListSources | undefined, options: Ingredients): Steps<Lists> {
  const read: Lists = { lists: new Map(), warnings: [] };
  for (const [name, source] of sources ?? []) {
    let list: TextList;
    if (typeof source === 'string') {
      const lines = yield* readLines(source, Uint8Array.of(LF), options);
      const stray = strayEndOf(lines);
      if (stray?.includes('Ctrl+Z')) {
        read.warnings.push(
          `${sourceName(source)} ends in ${stray}, which is then in the list. Remove it.`,
        );
      }
      list = yield* listOfLines(lines, (_, count) => refuseTooMany(name, count));
    } else {
      refuseTooMany(name, source.length);
      list = listOf(source);
    }
    if (list.count === 0) {
      throw invalidContent(`The list ${excerpt(name)} is empty.`, 'Give it an entry.');
    }
    read.lists.set(name, list);
  }
  return read;
}
