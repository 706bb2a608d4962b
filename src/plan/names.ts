// The names of a set: {n} is a file's number, and {dir} its folder in a tree.
import { quotient } from '../content/draws';
import { invalidOption } from '../errors';
import { quote } from '../printable';
import { isWindows } from '../system/paths';

export const NUMBER_MARK = '{n}';
export const FOLDER_MARK = '{dir}';
const SEPARATOR = isWindows ? /[\\/]/ : /\//;

export interface Names {
  nameOf(index: number): string;
  /** Files in one folder have indexes in a row. This is the first index past those. */
  folderEnd(index: number): number;
}

export type Naming = (count: number) => Names;

/** `members` things, dealt in order and evenly to `folders`. */
interface Level {
  members: number;
  folders: number;
}

function folderOf({ members, folders }: Level, member: number): number {
  return quotient(member * folders, members);
}

function firstIn({ members, folders }: Level, folder: number): number {
  return quotient(folder * members + folders - 1, folders);
}

/** From the files up. The last level is the root's. */
function levelsOf(count: number, fanout: number): Level[] {
  const levels: Level[] = [];
  for (let members = count; members > 1 || levels.length < 2; ) {
    const folders = Math.ceil(members / fanout);
    levels.push({ members, folders });
    members = folders;
  }
  return levels;
}

function padded(index: number, count: number): string {
  return String(index + 1).padStart(String(count).length, '0');
}

function stepsTo(leaf: number, levels: Level[]): string[] {
  const steps: string[] = [];
  let member = leaf;
  for (const level of levels) {
    const folder = folderOf(level, member);
    steps.unshift(padded(member - firstIn(level, folder), firstIn(level, 1)));
    member = folder;
  }
  return steps;
}

function flatNames(template: string, count: number): Names {
  const [first, ...rest] = template.split(NUMBER_MARK);
  const hasOwnFolder = rest.some((part) => SEPARATOR.test(part));
  const digits = String(count).length;
  return {
    nameOf(index) {
      const number = String(index + 1).padStart(digits, '0');
      let name = first;
      for (const part of rest) name += number + part;
      return name;
    },
    folderEnd: (index) => (hasOwnFolder ? index + 1 : count),
  };
}

function treeNames(template: string, count: number, fanout: number): Names {
  const [files, ...above] = levelsOf(count, fanout);
  const separator = SEPARATOR.exec(template.slice(template.indexOf(FOLDER_MARK)))?.[0];
  let [start, end, names] = [0, 0, flatNames(template, count)];
  const near = (index: number): Names => {
    if (index >= start && index < end) return names;
    const leaf = folderOf(files, index);
    [start, end] = [firstIn(files, leaf), firstIn(files, leaf + 1)];
    const folder = stepsTo(leaf, above).join(separator);
    names = flatNames(template.replaceAll(FOLDER_MARK, folder), count);
    return names;
  };
  return {
    nameOf: (index) => near(index).nameOf(index),
    folderEnd: (index) => Math.min(near(index).folderEnd(index), end),
  };
}

/** `flag` is the one that asks for the set. */
export function namingOf(template: string, flag: string, fanout?: number): Naming {
  const [beforeNumber, ...rest] = template.split(NUMBER_MARK);
  if (rest.length === 0) {
    throw invalidOption(
      `${flag} needs ${NUMBER_MARK} in the name, and ${quote(template)} has none.`,
      `Write it like 'data-${NUMBER_MARK}.bin', in quotes.`,
    );
  }
  if (fanout === undefined) return (count) => flatNames(template, count);
  const [, ...afterFolder] = beforeNumber.split(FOLDER_MARK);
  if (
    !SEPARATOR.test(afterFolder.at(-1) ?? '') ||
    rest.some((part) => part.includes(FOLDER_MARK))
  ) {
    throw invalidOption(
      `--fanout needs ${FOLDER_MARK} as a folder before ${NUMBER_MARK}, unlike in ${quote(template)}.`,
      `Write it like 'tree/${FOLDER_MARK}/data-${NUMBER_MARK}.bin', in quotes.`,
    );
  }
  return (count) => treeNames(template, count, fanout);
}
