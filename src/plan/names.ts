// The names of a set's files. In the path, {n} stands for a file's number, and {dir} for its folder
// in a tree. With `--count 100 --fanout 10`, the 12th name of `t/{dir}/f{n}` is `t/02/f012`.

import { quotient } from '../content/draws';
import { FastfillError, invalidOption } from '../errors';
import { msg, option } from '../messages';
import { quote, shellWord } from '../printable';
import { isWindows } from '../system/paths';

export const NUMBER_MARK = '{n}';
export const FOLDER_MARK = '{dir}';
const SEPARATOR = isWindows ? /[\\/]/ : /\//;

export interface Names {
  count: number;
  nameOf(index: number): string;
  /**
   * Returns the index after the last file in this file's folder. A folder's files are consecutive.
   */
  folderEnd(index: number): number;
}

/** One level of a tree. Its `children`, files or folders, are spread evenly over its `parents`. */
interface Level {
  children: number;
  parents: number;
}

function parentOf({ children, parents }: Level, child: number): number {
  return quotient(child * parents, children);
}

function firstChildOf({ children, parents }: Level, parent: number): number {
  return quotient(parent * children + parents - 1, parents);
}

/** Returns the levels of a tree, from the files up to the root. */
function levelsOf(count: number, fanout: number): Level[] {
  const levels: Level[] = [];
  let children = count;
  while (children > 1 || levels.length < 2) {
    const parents = Math.ceil(children / fanout);
    levels.push({ children, parents });
    children = parents;
  }
  return levels;
}

/** Formats an index as a number from 1, padded with zeros to as many digits as `count` has. */
function padded(index: number, count: number): string {
  return String(index + 1).padStart(String(count).length, '0');
}

class FlatNames implements Names {
  private readonly pieces: string[];
  private readonly hasFolderEach: boolean;

  constructor(
    pattern: string,
    readonly count: number,
  ) {
    this.pieces = pattern.split(NUMBER_MARK);
    this.hasFolderEach = this.pieces.slice(1).some((piece) => SEPARATOR.test(piece));
  }

  nameOf(index: number): string {
    const { pieces } = this;
    const number = padded(index, this.count);
    // Most patterns have one {n}, and adding strings is several times as fast as `join`.
    return pieces.length === 2 ? pieces[0] + number + pieces[1] : pieces.join(number);
  }

  folderEnd(index: number): number {
    return this.hasFolderEach ? index + 1 : this.count;
  }
}

interface Leaf {
  first: number;
  end: number;
  names: FlatNames;
}

class TreeNames implements Names {
  private readonly levels: Level[];
  /** The folder of the last lookup. It is cached because files are mostly asked for in order. */
  private leaf?: Leaf;

  constructor(
    private readonly pattern: string,
    readonly count: number,
    fanout: number,
  ) {
    this.levels = levelsOf(count, fanout);
  }

  nameOf(index: number): string {
    return this.leafOf(index).names.nameOf(index);
  }

  folderEnd(index: number): number {
    const { names, end } = this.leafOf(index);
    return Math.min(names.folderEnd(index), end);
  }

  private leafOf(index: number): Leaf {
    if (this.leaf && index >= this.leaf.first && index < this.leaf.end) return this.leaf;
    const [files] = this.levels;
    const folder = parentOf(files, index);
    const pattern = this.pattern.replaceAll(FOLDER_MARK, this.pathOf(folder));
    this.leaf = {
      first: firstChildOf(files, folder),
      end: firstChildOf(files, folder + 1),
      names: new FlatNames(pattern, this.count),
    };
    return this.leaf;
  }

  private pathOf(folder: number): string {
    const steps: string[] = [];
    let child = folder;
    for (const level of this.levels.slice(1)) {
      const parent = parentOf(level, child);
      const mostChildren = firstChildOf(level, 1);
      steps.unshift(padded(child - firstChildOf(level, parent), mostChildren));
      child = parent;
    }
    const typedSeparator = SEPARATOR.exec(this.pattern.slice(this.pattern.indexOf(FOLDER_MARK)));
    return steps.join(typedSeparator?.[0]);
  }
}

export function singleName(path: string): Names {
  return { count: 1, nameOf: () => path, folderEnd: () => 1 };
}

export function namesOfSet(pattern: string, count: number, fanout?: number): Names {
  return fanout === undefined
    ? new FlatNames(pattern, count)
    : new TreeNames(pattern, count, fanout);
}

/**
 * Refuses the patterns COM{n} and LPT{n}, which would name devices on Windows. From ten files on,
 * the numbers have two digits, and the names are harmless.
 */
export function refuseDeviceNames(pattern: string, count: number): void {
  if (count > 9 || !/(^|[\\/:])(COM|LPT)\{n\}:?$/i.test(pattern)) return;
  throw new FastfillError(
    'ERR_UNSUPPORTED_TARGET',
    `Cannot use ${quote(pattern)}: with its number, Windows takes that name for a device.\nPut a - before the ${NUMBER_MARK}.`,
    { path: pattern },
  );
}

/** Refuses a path that lacks {n}, or {dir} for a tree. `asker` is `count` or `split`. */
export function refuseBadPattern(pattern: string, asker: string, fanout?: number): void {
  const [beforeNumber, ...afterNumber] = pattern.split(NUMBER_MARK);
  if (afterNumber.length === 0) {
    throw invalidOption(
      msg`${option(asker)} needs ${NUMBER_MARK} in the name, and ${quote(pattern)} has none.`,
      `Write it like ${shellWord(`data-${NUMBER_MARK}.bin`)}, in quotes.`,
    );
  }
  if (fanout === undefined) return;
  const mark = beforeNumber.lastIndexOf(FOLDER_MARK);
  const isFolderBefore = mark >= 0 && SEPARATOR.test(beforeNumber.slice(mark));
  if (isFolderBefore && !afterNumber.some((piece) => piece.includes(FOLDER_MARK))) return;
  throw invalidOption(
    msg`${option('fanout')} needs ${FOLDER_MARK} as a folder before ${NUMBER_MARK}, unlike in ${quote(pattern)}.`,
    `Write it like ${shellWord(`tree/${FOLDER_MARK}/data-${NUMBER_MARK}.bin`)}, in quotes.`,
  );
}
