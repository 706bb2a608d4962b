// The interface for padding one kind of the user's own files.
import type { Content } from '../../content/content';
import type { Steps } from '../../content/steps';

/**
 * Thrown when a file cannot be parsed. The message is the cause, such as "it ends within a chunk".
 */
export class BrokenFile extends Error {}

export function need(condition: unknown, cause: string): asserts condition {
  if (!condition) throw new BrokenFile(cause);
}

/** What parsing a file has found out, as plain data. */
export interface Layout {
  type: string;
  /** The media type. It is set only where `type` does not determine it. */
  mime?: string;
  /** The smallest and largest size to which the file can be padded. */
  least: number;
  most?: number;
}

export interface Padder<OwnLayout extends Layout = Layout> {
  /** The name of the format in messages. */
  name: string;
  /** Recognises the format by the file's first bytes, read as Latin-1. */
  signature: RegExp;
  /** Parses the file. It returns steps if the file may have millions of pieces to walk through. */
  read(file: Buffer): OwnLayout | Steps<OwnLayout>;
  pad(file: Buffer, layout: OwnLayout, size: number): Omit<Content, 'size'>;
}

/** The layout of a format whose filler is inserted at a single offset, `at`. */
export interface Gap extends Layout {
  at: number;
}
