// The options that several contents accept. Editors show the comment above each one to users.
import type { Text } from '../messages';
import { type Checked, file, flag, integer, oneOf, text, textOrInteger } from '../values/option';

export const SHARED_MODIFIERS = {
  /** The same options and seed always give the same bytes. The default is a random seed. */
  seed: textOrInteger('the same seed gives the same bytes', { group: 'common' }),
  /** Interpret `\n \r \t \0 \\ \xHH \uHHHH` in typed text. */
  escapes: flag('read \\n \\r \\t \\0 \\\\ \\xHH \\uHHHH in typed text', { short: 'e' }),
  /** The line end. The default is `lf`, on Windows too. */
  eol: oneOf(['lf', 'crlf'], 'the line end: lf (default) or crlf'),
  /**
   * What to do when the size is no multiple of the pattern, or holds no whole number of rows. The
   * default is `cut` for a pattern, and `fit` for rows.
   */
  tail: oneOf(['cut', 'pad', 'drop', 'fit'], 'how the last line ends: cut, pad, drop or fit'),
  /** The encoding of a text file that has no byte-order mark and is not UTF-8. */
  encoding: text('name', 'the encoding of an input file, if not Unicode'),
  /** The characters of random text or a sequence. */
  alphabet: text('chars', 'the characters of --random-text or --sequence'),
  /** The number of characters in a line. */
  width: integer(1, Number.MAX_SAFE_INTEGER, 'the line length of --random-text or --sequence'),
  /** A text file of words, one a line. */
  words: file('use your own words, one on each line'),
};

/** The options that a content's `prepare` receives: its own, and the shared ones above. */
export type Ingredients<Own = unknown> = Checked<Own & typeof SHARED_MODIFIERS> & {
  choice: string;
  /** The file format, from --type or from the extension of the file's name. */
  type?: string;
  /** Adds a warning to the recipe. It is for code that reads an input on a content's behalf. */
  warn?(warning: Text): void;
};

export function eolOf({ eol }: Ingredients): Buffer {
  return Buffer.from(eol === 'crlf' ? '\r\n' : '\n');
}
