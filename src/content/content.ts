// This folder holds the contract between the core and the contents, which is this file, and the
// tools that several contents share, such as random numbers and the reading of text files.
//
// A content goes through three steps. For `fastfill a.txt 10 --line abc`:
//
//   1. `prepare` reads the options and any input file. It gives a Recipe: repeat "abc\n".
//   2. `fit` gives the recipe a size. The result is a Content: 10 bytes of that pattern.
//   3. `renderer` generates any range of the bytes. Offsets 5 to 7 are "bc\n".
//
// docs/internals/formats.md defines the bytes of every content. Once released, they never change.

import type { Text } from '../messages';
import type { KeyStream } from './key-stream';
import type { Ingredients } from './modifiers';
import type { Steps } from './steps';

/**
 * The data from which an engine generates a content's bytes, such as a pattern or a list of words.
 * It is plain data, so that the addon can read it, and it does not depend on the size.
 */
export interface Format {
  kind: string;
  /** Set if the bytes repeat after this many, and do not depend on the seed. */
  period?: number;
  /**
   * Set if the bytes are the unchanged AES key stream. A check can then decrypt misplaced bytes to
   * learn which offset they came from.
   */
  isKeyStream?: boolean;
}

/**
 * A content of exactly `size` bytes: a fixed head, a body generated from `format`, a fixed tail.
 */
export interface Content {
  format: Format;
  size: number;
  head?: Uint8Array;
  tail?: Uint8Array;
  /** The body leaves out this many of the first bytes that the format generates. */
  skip?: number;
  /** Fixed bytes that interrupt the body, sorted by `at`, their offset in the whole content. */
  inserts?: Array<{ at: number; bytes: Uint8Array }>;
  /**
   * Set if the head or tail still lacks the CRC-32 of the bytes `from` to `to`, which belongs at
   * the offsets `places`. Computing it takes a pass over the body, so that is put off until the job
   * runs.
   */
  openChecksum?: { from: number; to: number; places: number[] };
}

/** A range of rows, counted from 0. `end` is exclusive. */
export interface RowRange {
  first: number;
  end: number;
}

/** Fills `out` with the body's bytes from `offset` on. The range must end within `size`. */
export type BodyRenderer = (offset: number, out: Uint8Array, size: number) => void;
export type Renderer = (offset: number, out: Uint8Array) => void;

export interface Fitted extends Content {
  warning?: Text;
  rows?: number;
}

/**
 * The nearest sizes that a content can have. If the wanted size is possible, both are that size.
 */
export type Nearest = [below: number | undefined, above: number | undefined];

/** A content whose options and input files have been read, but which has no size yet. */
export interface Recipe {
  /** Identifies the content, so that `makerOf` can find the functions for this recipe. */
  kind: string;
  /** The media type, such as `image/png`, if the content has one. */
  mime?: string;
  /** Warnings about options that are valid, but were probably meant otherwise. */
  warnings?: Text[];
  /** An input file that the job must never overwrite, and the option that names it. */
  protectedInput?: { path: string; option: string };
  /** Set if the result of `fit` depends on the seed, so that each file of a set needs its own. */
  fitsBySeed?: boolean;
  /** Set if `fit` may give fewer bytes than were asked for, as with `--tail drop`. */
  roundsDown?: boolean;
  /** Set if the content accepts a size in rows or lines. No row has fewer bytes than this. */
  shortestRow?: number;
  /** The number of bytes that the size `all` stands for, if the content accepts that size. */
  fullPass?: number;
  /** Set if the bytes repeat after this many. */
  period?: number;
  /** Set if the content is zeros that the file system can provide without any write. */
  unwritten?: 'reserved' | 'sparse';
  /**
   * Set if an earlier release made a faulty file from the same options. This is that release's
   * recipe. It is never written, but a check accepts its bytes too.
   */
  former?: Recipe;
}

/** The functions that turn a content's options into its bytes. */
export interface Maker<Own = Ingredients, OwnRecipe = Recipe, OwnFormat = Format> {
  /** Reads the options. It returns steps if it has to read a file, or if the work may take long. */
  prepare(options: Own): OwnRecipe | Steps<OwnRecipe>;
  fit(recipe: OwnRecipe, size: number, seed: string | undefined): Fitted;
  /** Like `fit`, for a size in rows. A content needs it if its recipe has a `shortestRow`. */
  fitRows?(recipe: OwnRecipe, count: number, seed: string | undefined): Fitted;
  /**
   * Makes a complete file, with its own header, from a range of the rows. Without this function,
   * `--split` in rows cuts the bytes between two rows.
   */
  fitPiece?(recipe: OwnRecipe, piece: RowRange, seed: string | undefined): Fitted;
  /** Finds the nearest sizes that `fit` accepts. Without this function, every size is accepted. */
  nearest?(recipe: OwnRecipe, size: number, seed: string | undefined): Nearest;
  /** Whether --rate should write whole lines. Without this function, `shortestRow` decides. */
  hasLines?(recipe: OwnRecipe): boolean;
  /** Whether the bytes are safe to print on a terminal. Without this function, they never are. */
  isPlainText?(recipe: OwnRecipe): boolean;
  renderer(format: OwnFormat, keys: KeyStream): BodyRenderer;
}
