// Typed text that is being read, and errors that point into it.

import { LF } from '../../../content/text-file';
import { type FastfillError, invalidContent } from '../../../errors';
import { type Message, msg, type Text } from '../../../messages';
import { printable } from '../../../printable';

const CONTEXT = 30;
const LOW_SURROGATES = [0xdc00, 0xdfff] as const;

/** From one index of the text to before another. */
export interface Place {
  from: number;
  to: number;
}

export interface Token extends Place {
  text: string;
  isQuoted: boolean;
}

/** How many of the text's code units lie from `least` to `most`. */
function countUnits(text: string, least: number, most = least): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= least && unit <= most) count++;
  }
  return count;
}

/** On a terminal, where Chinese, Japanese and Korean characters take two. */
function columnsOf(text: string): number {
  return text.replace(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]/g, '  ').length;
}

export class Source {
  at = 0;
  /** The arguments that have been read, for the limits in syntax.ts. */
  valuesRead = 0;
  weightsRead = 0;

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

  errorHere(cause: Text, remedy: Text): FastfillError {
    return this.error({ from: this.at, to: this.at + 1 }, cause, remedy);
  }

  error(place: Place, cause: Text, remedy: Text): FastfillError {
    return invalidContent(this.describe(place, cause, remedy));
  }

  /** The cause, the remedy, and the line with the place marked. */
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
