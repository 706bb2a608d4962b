import type { Steps } from '../../../content/steps';
import type { TextList } from '../../../content/text-list';
import type { Text } from '../../../messages';
import { optional, type Part, type Piece, repeated } from '../generate/parts';
import type { Call } from '../syntax/syntax';
import type { Dialect, Marks } from './dialects';
import { plainTable, tableOfList } from './tables';

/**
 * Converts a parsed field into its parts. A field that may have millions of values returns steps.
 */
export type Field = (call: Call, context: FieldContext) => Piece[] | Steps<Piece[]>;

/** The most rows that a field can supply, and the error message for asking for more. */
export interface RowLimit {
  rows: number;
  message: Text;
}

/** The words and lists that fields draw from. */
export interface Vocabulary {
  words(): TextList;
  lists: ReadonlyMap<string, TextList>;
}

interface WordTables {
  first: Part;
  later: Part;
  /** The quotes for a value made of words. They are set if any word needs them. */
  marks?: Marks;
}

const namesIn = (list: string): Part => plainTable(list.trim().split(/\s+/));

export function marked([opening, closing]: Marks, pieces: Piece[]): Piece[] {
  return [opening, ...pieces, closing];
}

/** The state that all fields of one table or template share. */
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

  /** Puts the dialect's quotes, if it has any, around text that needs no escaping. */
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

  *words(least: number, most: number): Steps<Piece[]> {
    this.wordTables ??= yield* this.tabulateWords();
    const { first, later, marks } = this.wordTables;
    const more = most > 1 ? [repeated(Math.max(0, least - 1), most - 1, [' ', later])] : [];
    const some = least === 0 ? [optional([first, ...more], 1n, BigInt(most))] : [first, ...more];
    return marks ? marked(marks, some) : this.enclose(some, least === 0);
  }

  private *tabulateWords(): Steps<WordTables> {
    const { dialect } = this;
    const words = this.vocabulary.words();
    let marks: Marks | undefined;
    let isAnyGuarded = false;
    const first = yield* tableOfList(words, (word) => {
      if (!marks && dialect.marksFor(word)[0] !== '') marks = dialect.marksFor(word);
      const guarded = dialect.guard(word);
      isAnyGuarded ||= guarded !== word;
      return Buffer.from(dialect.escape(guarded));
    });
    // Only the first word of a value may need an apostrophe. If no word does, one table serves for
    // all.
    if (!isAnyGuarded) return { first, later: first, marks };
    const later = yield* tableOfList(words, (word) => Buffer.from(dialect.escape(word)));
    return { first, later, marks };
  }
}
