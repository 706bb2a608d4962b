// Finds surplus files: those whose names fit a set's pattern, but which do not belong to the set.
import type { Dirent } from 'node:fs';
import type { Siblings } from '../options/read';
import type { FileList } from '../plan/files';
import { FOLDER_MARK, type Names, NUMBER_MARK } from '../plan/names';
import type { Plan } from '../plan/plan';
import { listFolder } from '../system/listing';
import { withSlashes } from '../system/paths';
import type { TimeSlicer } from '../system/wait';

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/**
 * Converts a pattern to a regular expression whose first group is the file's number. `folder` is
 * the expression that replaces {dir} in a tree.
 */
function regExpOf(pattern: string, folder?: string): RegExp {
  const [first, ...rest] = pattern.split(NUMBER_MARK).map(escaped);
  const numbered = first + rest.map((text, i) => (i === 0 ? '(\\d+)' : '(?:\\1)') + text).join('');
  return new RegExp(`^${folder ? numbered.replaceAll(escaped(FOLDER_MARK), folder) : numbered}$`);
}

/**
 * Yields the entries of a folder, without the files of any job of the job file. The folder is listed
 * once for all of its jobs. Undefined stands for an entry that is left out, so the caller can pause.
 */
function* strangersIn(folder: string, siblings: Siblings): Generator<Dirent | undefined> {
  let strangers = siblings.strangers.get(folder);
  if (!strangers) {
    strangers = [];
    for (const entry of listFolder(folder || '.') ?? []) {
      if (entry.isDirectory() || !siblings.has(folder + entry.name)) strangers.push(entry);
      yield undefined;
    }
    siblings.strangers.set(folder, strangers);
  }
  yield* strangers;
}

/**
 * Yields the path of each surplus file. It yields undefined for other entries, so the caller can
 * pause.
 */
function* surplusOrUndefined(
  typed: string,
  isTree: boolean,
  names: Names,
  siblings?: Siblings,
): Generator<string | undefined> {
  const pattern = withSlashes(typed);
  const firstMark = pattern.search(isTree ? /\{(n|dir)\}/ : /\{n\}/);
  const top = pattern.slice(0, pattern.lastIndexOf('/', firstMark) + 1);
  const file = regExpOf(pattern, isTree ? '\\d+(?:/\\d+)*' : undefined);
  // {dir} can stand for one folder or for several. The text before and after it may therefore be in
  // the same folder name or in different ones, so both layouts are matched.
  const below = pattern.slice(top.length);
  const layouts = isTree
    ? [below, below.replaceAll(FOLDER_MARK, `${FOLDER_MARK}/`.repeat(2) + FOLDER_MARK)]
    : [below];
  const folders = layouts
    .flatMap((layout) => layout.split('/').slice(0, -1))
    .map((step) => regExpOf(step, isTree ? '\\d+' : undefined));

  const isOfSet = (path: string, number: number): boolean =>
    number >= 1 && number <= names.count && withSlashes(names.nameOf(number - 1)) === path;

  function* walk(folder: string): Generator<string | undefined> {
    for (const entry of siblings
      ? strangersIn(folder, siblings)
      : (listFolder(folder || '.') ?? [])) {
      const name = entry?.name ?? '';
      const path = folder + name;
      if (entry?.isDirectory()) {
        if (folders.some((step) => step.test(name))) yield* walk(`${path}/`);
        continue;
      }
      const number = entry && file.exec(path)?.[1];
      const isSurplus = number !== undefined && !isOfSet(path, Number(number));
      yield isSurplus ? typed.slice(0, top.length) + path.slice(top.length) : undefined;
    }
  }
  yield* walk(top);
}

export async function* surplusFiles(
  { path, fanout, part, siblings }: Plan,
  { isSet, names }: FileList,
  slicer: TimeSlicer,
): AsyncGenerator<string> {
  // With --part, only the first part searches, so that each surplus file is reported once.
  if (!isSet || (part && part.number > 1)) return;
  for (const surplus of surplusOrUndefined(path, fanout !== undefined, names, siblings)) {
    if (slicer.isDue) await slicer.pause();
    if (surplus !== undefined) yield surplus;
  }
}
