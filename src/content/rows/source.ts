// Typed text that is being read, and errors that point into it.

import { type FastfillError, invalidContent } from '../../errors';
import { msg, type Text } from '../../messages';
import { printable } from '../../printable';

const CONTEXT = 30;

export interface Token {
  text: string;
  isQuoted: boolean;
  from: number;
  to: number;
}

function columnsOf(text: string): number {
  return text.replace(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]/g, '  ').length;
}

export class Source {
  at = 0;

  /** `name` starts a message, as in `--columns`. */
  constructor(
    readonly name: Text,
    readonly text: string,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** Reads what a sticky pattern matches here, without the white space round it. */
  read(pattern: RegExp): Token {
    this.skipSpace();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? '';
    const [from, text] = [this.at, found.trimEnd()];
    this.at += found.length;
    return { text, isQuoted: false, from, to: from + text.length };
  }

  accept(mark: string): boolean {
    this.skipSpace();
    const isThere = this.text.startsWith(mark, this.at);
    if (isThere) this.at += mark.length;
    return isThere;
  }

  /** Text in double quotes, if one starts here. */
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

  errorHere(cause: string, remedy: string): FastfillError {
    return this.error({ from: this.at, to: this.at + 1 }, cause, remedy);
  }

  error({ from, to }: Pick<Token, 'from' | 'to'>, cause: string, remedy: string): FastfillError {
    const lines = this.text.slice(0, from).split('\n');
    const before = lines[lines.length - 1];
    const line = this.text.trimEnd().includes('\n') ? ` line ${lines.length},` : '';
    const [after] = this.text.slice(from, from + 2 * CONTEXT).split(/\r?\n/);
    const lead = printable((before.length > CONTEXT ? '...' : '') + before.slice(-CONTEXT));
    const carets = '^'.repeat(Math.max(1, columnsOf(printable(after.slice(0, to - from)))));
    return invalidContent(
      msg`${this.name},${line} character ${[...before].length + 1}: ${cause}.`,
      `${remedy}\n  ${lead}${printable(after)}\n  ${' '.repeat(columnsOf(lead))}${carets}`,
    );
  }

  private skipSpace(): void {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
  }
}
