import type { Text } from '../../messages';
import type { WordList } from '../words';
import type { Dialect } from './dialects';
import { optional, type Part, type Piece, repeated, table } from './parts';
import type { Call } from './syntax';

export type Field = (call: Call, context: FieldContext) => Piece[];

/** How many rows a field can have, and the refusal of more. */
export interface RowLimit {
  rows: number;
  message: Text;
}

export const plain = (entries: string[]): Part => table(entries.map((entry) => Buffer.from(entry)));
const namesIn = (list: string): Part => plain(list.trim().split(/\s+/));

/** What the fields of one table or template share. */
export class FieldContext {
  readonly limits: RowLimit[] = [];
  private readonly nameTables = new Map<string, Part>();
  private wordTables?: { first: Part; later: Part; quote: string };

  constructor(
    readonly dialect: Dialect,
    private readonly wordList: () => WordList,
  ) {}

  get hasUsedWords(): boolean {
    return this.wordTables !== undefined;
  }

  /** For text that needs no escape. */
  readonly enclose = (pieces: Piece[], mayBeEmpty = false): Piece[] => {
    const quote = this.dialect.quoteFor(mayBeEmpty ? '' : 'a');
    return [quote, ...pieces, quote];
  };

  readonly names = (list: string): Part => {
    const made = this.nameTables.get(list) ?? namesIn(list);
    this.nameTables.set(list, made);
    return made;
  };

  words(least: number, most: number): Piece[] {
    this.wordTables ??= this.tabulateWords();
    const { first, later } = this.wordTables;
    const quote = this.wordTables.quote || this.dialect.quoteFor(least === 0 ? '' : 'a');
    const some =
      most > 1 ? [first, repeated(Math.max(0, least - 1), most - 1, [' ', later])] : [first];
    return [quote, ...(least === 0 ? [optional(some, 1n, BigInt(most))] : some), quote];
  }

  private tabulateWords(): NonNullable<FieldContext['wordTables']> {
    const { dialect } = this;
    const { words, wordStarts } = this.wordList();
    const text = Buffer.from(words.buffer, words.byteOffset, words.length);
    const count = (wordStarts.length - 1) / 2;
    const list = Array.from({ length: count }, (_, i) =>
      text.toString('utf8', wordStarts[count + i] + 1, wordStarts[count + i + 1]),
    );
    return {
      first: plain(list.map((word) => dialect.escape(dialect.guard(word)))),
      later: plain(list.map(dialect.escape)),
      quote: list.reduce((quote, word) => quote || dialect.quoteFor(word), ''),
    };
  }
}
