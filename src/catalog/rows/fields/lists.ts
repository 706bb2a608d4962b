// Reads the lists of the option --list, from which the field `list` draws.

import type { Ingredients } from '../../../content/modifiers';
import { sourceName } from '../../../content/source';
import type { Steps } from '../../../content/steps';
import { LF, readLines, strayEndOf } from '../../../content/text-file';
import { listOf, listOfLines, type TextList } from '../../../content/text-list';
import { invalidContent } from '../../../errors';
import type { Text } from '../../../messages';
import { excerpt, grouped } from '../../../printable';
import type { ListSources } from '../options';

const MOST_ENTRIES = 1_000_000;

export interface Lists {
  lists: Map<string, TextList>;
  warnings: Text[];
}

export function pathsOfLists(sources: ListSources | undefined): string[] {
  return [...(sources?.values() ?? [])].filter((source) => typeof source === 'string');
}

function refuseTooMany(name: string, count: number): void {
  if (count <= MOST_ENTRIES) return;
  throw invalidContent(
    `The list ${excerpt(name)} is past the limit of ${grouped(MOST_ENTRIES)} lines.`,
  );
}

/** Reads all lists. The blank lines of a file are left out. */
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
