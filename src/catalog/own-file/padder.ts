// The interface for padding one kind of the user's own files.
import type { Fitted } from '../../content/content';
import type { Steps } from '../../content/steps';
import type { Text } from '../../messages';

/** Thrown for a cut or damaged file. The message is the cause, such as "it ends within a chunk". */
export class BrokenFile extends Error {}

/** Thrown for a healthy file that cannot be padded. The message says what it is, such as "a GIF". */
export class UnsupportedFile extends Error {
  constructor(
    description: string,
    readonly remedy: Text,
  ) {
    super(description);
  }
}

export const SAVE_AGAIN = 'Open it in its program, and save it again.';

export function need(condition: unknown, cause: string): asserts condition {
  if (!condition) throw new BrokenFile(cause);
}

/** No format's signature lies further into the file than this. */
const LONGEST_START = 1032;

/** Returns the start of a file as Latin-1, for matching signatures. */
export function startOf(file: Buffer): string {
  return file.toString('latin1', 0, LONGEST_START);
}

/** What parsing a file has found out, as plain data. */
export interface Layout {
  /** The usual extension of the format. */
  type: string;
  /** The media type. It is absent if the file does not show it. */
  mime?: string;
  /** The smallest and largest size to which the file can be padded. */
  least: number;
  most?: number;
  /**
   * Set if earlier releases padded this file wrongly. It is the layout that they used, so
   * that a check still passes on what they made.
   */
  former?: this;
}

export interface Padder<OwnLayout extends Layout = Layout> {
  /** The name of the format in messages. */
  name: string;
  recognises(file: Buffer): boolean;
  read(file: Buffer): Steps<OwnLayout>;
  pad(file: Buffer, layout: OwnLayout, size: number): Omit<Fitted, 'size'>;
}

/** The layout of a format whose filler is inserted at a single offset, `at`. */
export interface Gap extends Layout {
  at: number;
}
