// Reads the lists of the option --list, from which the field `list` draws.

import { warningsAboutList } from '../../../content/list-warnings';
import type { Ingredients } from '../../../content/modifiers';
import { sourceName } from '../../../content/source';
import type { Steps } from '../../../content/steps';
import { LF, readLines, strayEndOf } from '../../../content/text-file';
import { listOf, listOfLines, type TextList } from '../../../content/text-list';
import { invalidContent } from '../../../errors';
import { correctedInFile } from '../../../messages';
import { excerpt, grouped } from '../../../printable';
import type { ListSources } from '../options';

const MOST_ENTRIES = 1_000_000;

function refuseTooMany(name: string, count: number): void {
  if (count <= MOST_ENTRIES) return;
  throw invalidContent(
    `The list ${excerpt(name)} is past the limit of ${grouped(MOST_ENTRIES)} lines.`,
  );
}

function* readList(name: string, path: string, options: Ingredients): Steps<TextList> {
  const lines = yield* readLines(path, Uint8Array.of(LF), options);
  const stray = strayEndOf(lines);
  if (stray?.includes('Ctrl+Z')) {
    options.warn?.(
      correctedInFile(
        `${sourceName(path)} ends in ${stray}, which is then in the list. Remove it.`,
      ),
    );
  }
  const list = yield* listOfLines(lines, (_, count) => refuseTooMany(name, count));
  for (const warning of warningsAboutList(list, path, name)) options.warn?.(warning);
  return list;
}

/** Reads all lists. The blank lines of a file are left out. */
export function* readLists(
  sources: ListSources | undefined,
  options: Ingredients,
): Steps<Map<string, TextList>> {
  const lists = new Map<string, TextList>();
  for (const [name, source] of sources ?? []) {
    const list = Array.isArray(source) ? listOf(source) : yield* readList(name, source, options);
    refuseTooMany(name, list.count);
    if (list.count === 0) {
      throw invalidContent(`The list ${excerpt(name)} is empty.`, 'Give it an entry.');
    }
    lists.set(name, list);
  }
  return lists;
}
