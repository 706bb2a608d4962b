import type { Text } from '../../messages';
import type { WordList } from '../words';
import type { Dialect, Marks } from './dialects';
import { optional, type Part, type Piece, repeated, table } from './parts';
import type { Call } from './syntax';

export type Field = (call: Call, context: FieldContext) => Piece[];

/** How many rows a field can have, and the refusal of more. */
export interface RowLimit {
  rows: number;
  message: Text;
}

/** What the fields take from files. */
export interface Vocabulary {
  words(): WordList;
  lists: ReadonlyMap<string, string[]>;
}

interface WordTables {
  first: Part;
  later: Part;
  /** Set if some word needs them. */
  marks?: Marks;
}

export const plain = (entries: string[]): Part => table(entries.map((entry) => Buffer.from(entry)));
const namesIn = (list: string): Part => plain(list.trim().split(/\s+/));

export function marked([opening, closing]: Marks, pieces: Piece[]): Piece[] {
  return [opening, ...pieces, closing];
}

/** What the fields of one table or template share. */
export class FieldContext {
  readonly limits: RowLimit[] = [];
  readonly usedLists = new Map<string, Part>();
  private readonly nameTables = new Map<string, Part>();
  private wordTables?: WordTables;

  constructor(
    readonly dialect: Dialect,
    readonly vocabulary: Vocabulary,
  ) {}

  get hasUsedWords(): boolean {
    return this.wordTables !== undefined;
  }

  /** For text that needs no escape. */
  readonly enclose = (pieces: Piece[], mayBeEmpty = false): Piece[] =>
    marked(this.dialect.marksFor(mayBeEmpty ? '' : 'a'), pieces);

  readonly names = (list: string): Part => {
    const made = this.nameTables.get(list) ?? namesIn(list);
    this.nameTables.set(list, made);
    return made;
  };

  limitRows(call: Call, rows: number, cause: string, remedy: string): void {
    this.limits.push({ rows, message: call.source.describe(call, cause, remedy) });
  }

  words(least: number, most: number): Piece[] {
    this.wordTables ??= this.tabulateWords();
    const { first, later, marks } = this.wordTables;
    const more = most > 1 ? [repeated(Math.max(0, least - 1), most - 1, [' ', later])] : [];
    const some = least === 0 ? [optional([first, ...more], 1n, BigInt(most))] : [first, ...more];
    return marks ? marked(marks, some) : this.enclose(some, least === 0);
  }

  private tabulateWords(): WordTables {
    const { dialect } = this;
    const { words, wordStarts } = this.vocabulary.words();
    const text = Buffer.from(words.buffer, words.byteOffset, words.length);
    const count = (wordStarts.length - 1) / 2;
    const list = Array.from({ length: count }, (_, i) =>
      text.toString('utf8', wordStarts[count + i] + 1, wordStarts[count + i + 1]),
    );
    const quoted = list.find((word) => dialect.marksFor(word)[0] !== '');
    return {
      first: plain(list.map((word) => dialect.escape(dialect.guard(word)))),
      later: plain(list.map(dialect.escape)),
      marks: quoted === undefined ? undefined : dialect.marksFor(quoted),
    };
  }
}
