// A cursor over typed text, for the parsers. Its errors show the line and mark the faulty place.

import { LF } from '../../../content/text-file';
import { type FastfillError, invalidContent } from '../../../errors';
import { type Message, msg, type Text } from '../../../messages';
import { printable } from '../../../printable';
import type { FieldNames } from './field-names';

const CONTEXT = 30;
const LOW_SURROGATES = [0xdc00, 0xdfff] as const;

/** A range of indexes in the text. `to` is exclusive. */
export interface Place {
  from: number;
  to: number;
}

export interface Token extends Place {
  text: string;
  isQuoted: boolean;
}

/** Counts the UTF-16 code units of a text whose values lie between `least` and `most`. */
function countUnits(text: string, least: number, most = least): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= least && unit <= most) count++;
  }
  return count;
}

/**
 * Returns the width of a text on a terminal, where Chinese, Japanese and Korean characters take two
 * columns.
 */
function columnsOf(text: string): number {
  return text.replace(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]/g, '  ').length;
}

export class Source {
  at = 0;
  /** How many arguments have been read from this text, for the limits in syntax.ts. */
  valuesRead = 0;
  weightsRead = 0;

  /** `name` says where the text came from, such as `--columns`. Error messages start with it. */
  constructor(
    readonly name: Text,
    readonly text: string,
    readonly fieldNames: FieldNames,
  ) {}

  /** Returns a new cursor over the same text. */
  copyAt(at: number): Source {
    const copy = new Source(this.name, this.text, this.fieldNames);
    copy.at = at;
    return copy;
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** Skips white space, reads what a sticky pattern matches, and trims white space from its end. */
  read(pattern: RegExp): Token {
    this.skipSpace();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? '';
    const from = this.at;
    const text = found.trimEnd();
    this.at += found.length;
    return { text, isQuoted: false, from, to: from + text.length };
  }

  accept(mark: string): boolean {
    this.skipSpace();
    const isThere = this.text.startsWith(mark, this.at);
    if (isThere) this.at += mark.length;
    return isThere;
  }

  /**
   * Reads a text in double quotes, if one starts here. A doubled quote inside it stands for one.
   */
  readQuoted(): Token | undefined {
    if (!this.accept('"')) return undefined;
    const from = this.at - 1;
    for (let end = this.at; ; end += 2) {
      end = this.text.indexOf('"', end);
      if (end < 0)
        throw this.error(
          { from, to: from + 1 },
          'this quote is never closed',
          'Close it, and double any quote inside.',
        );
      if (this.text[end + 1] === '"') continue;
      this.at = end + 1;
      return {
        text: this.text.slice(from + 1, end).replaceAll('""', '"'),
        isQuoted: true,
        from,
        to: this.at,
      };
    }
  }

  errorHere(cause: Text, remedy: Text): FastfillError {
    return this.error({ from: this.at, to: this.at + 1 }, cause, remedy);
  }

  error(place: Place, cause: Text, remedy: Text): FastfillError {
    return invalidContent(this.describe(place, cause, remedy));
  }

  /** Builds a message with the cause, the remedy, and the line in which carets mark the place. */
  describe(place: Place, cause: Text, remedy: Text): Message {
    const lineStart = this.text.slice(0, place.from).lastIndexOf('\n') + 1;
    const before = this.text.slice(lineStart, place.from);
    const [after] = this.text.slice(place.from, place.from + 2 * CONTEXT).split(/\r?\n/);
    const lead = printable((before.length > CONTEXT ? '...' : '') + before.slice(-CONTEXT));
    const marked = printable(after.slice(0, place.to - place.from));
    const carets = ' '.repeat(columnsOf(lead)) + '^'.repeat(Math.max(1, columnsOf(marked)));
    const hasLines = this.text.trimEnd().includes('\n');
    const line = hasLines ? ` line ${countUnits(this.text.slice(0, lineStart), LF) + 1},` : '';
    const character = before.length - countUnits(before, ...LOW_SURROGATES) + 1;
    return msg`${this.name},${line} character ${character}: ${cause}.\n${remedy}\n  ${lead}${printable(after)}\n  ${carets}`;
  }

  backOverSpace(): void {
    this.at = this.text.slice(0, this.at).trimEnd().length;
  }

  skipSpace(): void {
    if (!/\s/.test(this.text.charAt(this.at))) return;
    this.at = this.text.length - this.text.slice(this.at).trimStart().length;
  }
}

/** Puts a text into double quotes, as a user would type it in a field. */
export function inQuotes(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
