// What each kind of the user's own files must be able to do.
import type { Content } from '../../../content/content';
import type { Steps } from '../../../content/steps';

/** Thrown by a reader, with the cause: "it ends within a chunk". */
export class BrokenFile extends Error {}

export function need(condition: unknown, cause: string): asserts condition {
  if (!condition) throw new BrokenFile(cause);
}

/** What a reader has found out, as plain data. */
export interface Layout {
  type: string;
  /** Set where the type does not tell it. */
  mime?: string;
  /** The sizes above the file's own that can be made. */
  least: number;
  most?: number;
}

export interface Padder<OwnLayout extends Layout = Layout> {
  /** For messages. */
  name: string;
  /** By the first bytes, as Latin-1. */
  signature: RegExp;
  /** Returns steps where a file may have millions of pieces to walk through. */
  read(file: Buffer): OwnLayout | Steps<OwnLayout>;
  pad(file: Buffer, layout: OwnLayout, size: number): Omit<Content, 'size'>;
}

/** For a kind whose filler goes in at one place. */
export interface Gap extends Layout {
  at: number;
}
